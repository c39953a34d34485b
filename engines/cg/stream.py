"""A grammar as a filter on stream text: read, cut and printed as vislcg3 does, batch by batch."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ...cg_format.cohorts import format_cohort, is_form_line, parse_cohort
from ...cg_format.decoding import clean, display_name, read_chunks, unix_newlines
from ...cg_format.errors import MweldError, log
from .editing import first_state
from .engine import MAX_STATES, Engine, Windows, without_collector
from .options import Tracing
from .results import format_traced
from .states import State
from .windows import cut, window_ends

BATCH_BYTES = 1 << 23
MAX_COHORT_CHARS = 1 << 26  # with the text that follows it

_OPEN = '\n"<'
_COMMAND = re.compile(r"<STREAMCMD:(FLUSH|IGNORE|RESUME|EXIT|(?:SET|REM)VAR:.*)>[^\S\n]*\n")
_BLANK_LINE = re.compile(r"^[^\S\n]*\n", re.MULTILINE)
_SENTENCE_END = re.compile(r"^</s", re.MULTILINE)
_FINISHED = re.compile(r"\n(?:[^\S\n]*|</s>)\n\Z")


EngineSource = Callable[[Tracing], Engine]


def filter_file(
    engine_of: EngineSource, path: str, encoding: str | None, tracing: Tracing, sentences: bool
) -> Iterator[str]:
    chunks = (clean(unix_newlines(chunk)) for chunk in read_chunks(path, encoding, BATCH_BYTES))
    stream_filter = StreamFilter(engine_of, tracing, sentences)
    has_text = False
    for text in stream_filter.filter(chunks, BATCH_BYTES):
        has_text |= bool(text)
        yield text
    if has_text and not stream_filter.has_read_cohort:
        hint = "`mweld run --until analyse` makes cohorts of text, `cg-conv` of other streams"
        log.warning("%s holds no cohorts, so no rule has run; %s", display_name(path), hint)


class StreamFilter:
    """`sentences` also ends a window at each `</s>` line."""

    def __init__(self, engine_of: EngineSource, tracing: Tracing, sentences: bool = False) -> None:
        self._engine_of = engine_of
        self._engine = engine_of(tracing)
        self._sentences = sentences
        self._states: dict[str, State | None] = {}
        self._open = ""  # the last cohort, which the next chunk may go on with
        self._blocks: list[str] = []  # cohorts, less their opening `"<`, that wait for a window
        self._earlier: Windows = []
        self._owes_blank_line = False
        self._is_ignoring = False
        self.has_read_cohort = False

    def filter(self, chunks: Iterable[str], batch_chars: int) -> Iterator[str]:
        """Each chunk is whole lines. One much shorter than `batch_chars` means a pause."""
        for chunk in chunks:
            with without_collector():
                parts, has_exited = self._feed(chunk if chunk.endswith("\n") else chunk + "\n")
                if len(chunk) < batch_chars // 2 and not has_exited:
                    parts.append(self._run_if_finished())
            yield "".join(parts)
            if has_exited:
                return
        with without_collector():
            rest = self._flush()
        yield rest

    def _feed(self, chunk: str) -> tuple[list[str], bool]:
        parts = []
        start = 0
        for command in _COMMAND.finditer(chunk) if "<STREAMCMD:" in chunk else ():
            if command.start() and chunk[command.start() - 1] != "\n":
                continue
            parts.append(self._take(chunk[start : command.start()]))
            start = command.end()
            if command[1] == "EXIT":
                return [*parts, command[0]], True
            if command[1] == "FLUSH":
                parts += [self._flush(), command[0]]
            else:
                parts.append(self._take(command[0]))
                if command[1] in ("IGNORE", "RESUME"):
                    self._is_ignoring = command[1] == "IGNORE"
        return [*parts, self._take(chunk[start:])], False

    def _take(self, text: str) -> str:
        if not text:
            return ""
        if self._is_ignoring:
            # No text of a stream holds a NUL, so it can keep these lines from being read.
            text = "\0" + text[:-1].replace("\n", "\n\0") + "\n"
        pieces = f"\n{self._open}{text}"[:-1].split(_OPEN)
        known = self._states
        for piece in set(pieces[1:]).difference(known):
            known[piece] = self._state_of(piece)
        head, blocks = pieces[0], pieces[1:]
        if not all(map(known.__getitem__, blocks)):
            head, blocks = self._without_false_starts(head, blocks)
        self._open = f'"<{blocks.pop()}\n' if blocks else ""
        if len(self._open) > MAX_COHORT_CHARS:
            raise MweldError(f"a cohort and its text are over {MAX_COHORT_CHARS:,} characters long")
        self._blocks += blocks
        self.has_read_cohort |= bool(self._open)
        return _text(head + "\n") + (self._run(is_whole=False) if self._open else "")

    def _without_false_starts(self, head: str, pieces: list[str]) -> tuple[str, list[str]]:
        """A line that only starts like a word form belongs to the text before it."""
        groups = [[head]]
        for piece in pieces:
            if self._states[piece]:
                groups.append([])
            groups[-1].append(piece)
        head, *blocks = map(_OPEN.join, groups)
        return head, blocks

    def _state_of(self, block: str) -> State | None:
        if not is_form_line('"<' + block.partition("\n")[0]):
            return None
        cohort = parse_cohort(f'"<{block}\n')
        if cohort.text:
            cohort = cohort._replace(text=_text(cohort.text))
        return first_state(self._engine.store, cohort)

    def _run_if_finished(self) -> str:
        """Do not keep a sentence waiting for the next, if a blank line says that it is whole."""
        if not _FINISHED.search(self._open[-200:]) or self._engine.program.spans:
            return ""
        block = self._open[2:-1]
        state = self._states.get(block) or self._state_of(block)
        program = self._engine.program
        if not state or not (
            state.some & program.bits[program.compiled.delimiters] or self._ends_sentence(state)
        ):
            return ""
        self._blocks.append(block)
        self._open = ""
        text = self._run(is_whole=True, has_next=True)
        # Any more text still belongs in front of the line that closes the window.
        self._owes_blank_line = True
        return text[:-1]

    def _flush(self) -> str:
        if self._open:
            self._blocks.append(self._open[2:-1])
        self._open = ""
        text = self._run(is_whole=True)
        self._earlier = []
        return text

    def _ends_sentence(self, state: State) -> bool:
        return self._sentences and bool(_SENTENCE_END.search(state.base.cohort.text))

    def _run(self, is_whole: bool, has_next: bool = False) -> str:
        parts = ["\n" * self._owes_blank_line]
        self._owes_blank_line = False
        engine, known = self._engine, self._states
        states = [known.get(block) or self._known_state(block) for block in self._blocks]
        marked = [i for i, s in enumerate(states) if s.base.cohort.text] if self._sentences else []
        marked = [place for place in marked if self._ends_sentence(states[place])]
        ends = window_ends(engine.store, states, is_whole, has_next or not is_whole, marked)
        windows = cut(engine.store, states, ends)
        reach = engine.program.options.num_windows if engine.program.spans else 0
        ready = len(windows) if is_whole else max(0, len(windows) - reach - bool(reach))
        if ready:
            del self._blocks[: ends[ready - 1]]
            done = engine.run([windows[:ready]], self._earlier, windows[ready:])[0]
            self._earlier = [*self._earlier, *done[-reach:]][-reach:] if reach else []
            for window in done:
                parts.append(window[0].base.cohort.text)
                parts += [state.text or self._printed(state) for state in window[1:]]
                parts.append("\n")
        if engine.is_full:
            self._start_afresh()
        elif len(known) > MAX_STATES:
            known.clear()
        return "".join(parts)

    def _known_state(self, block: str) -> State:
        state = self._states[block] = self._state_of(block)
        assert state is not None
        return state

    def _start_afresh(self) -> None:
        results = [[self._engine.result(state) for state in window[1:]] for window in self._earlier]
        self._states = {}
        self._engine = engine = self._engine_of(self._engine.tracing)
        earlier = [engine.states_of(cohorts) for cohorts in results if cohorts]
        self._earlier = [cut(engine.store, states, [len(states)])[0] for states in earlier]

    def _printed(self, state: State) -> str:
        engine = self._engine
        if engine.tracing.everything:
            state.text = format_traced(engine.store, state, engine.tracing)
        else:
            state.text = format_cohort(engine.result(state))
        return state.text


def _text(lines: str) -> str:
    return _BLANK_LINE.sub("", lines.replace("\0\n", "\n")).replace("\0", "")
