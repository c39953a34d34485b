"""Parsed lexc files as one network."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...cg_format.errors import MweldError, suggestion
from ...cg_format.escaping import WELD
from .graphs import components, longest_paths
from .network import FINAL, START, TAG, TAG_OPEN, UNFINISHED, Arc, Packed, pack_arcs
from .symbols import Alphabet, split_pair, weld_bridges
from .syntax import END_OF_WORD, ROOT, File, Source, Span, Statement, parse


class Compiler:
    def __init__(self, files: Sequence[File], bridged: bool = False) -> None:
        self.sources = [parse(file) for file in files]
        self._bridged = bridged
        self._alphabet = Alphabet(symbol for source in self.sources for symbol in source.symbols)
        names = [name for source in self.sources for name in source.lexicons]
        first = ROOT if ROOT in names or not names else names[0]
        self._states = {END_OF_WORD: FINAL, first: START}
        for name in names:
            self._states.setdefault(name, len(self._states))
        self._size = len(self._states)
        self._arcs: list[Arc] = []
        self._wild: dict[int, list[tuple[str, str, int]]] = {}

    def compile(self) -> Packed:
        for number, source in enumerate(self.sources):
            for statement in source.statements:
                self._add(source, statement, f"{number}:{statement.line}")
        self._refuse_endless_output()
        tags = {
            tag for arc in self._arcs if TAG_OPEN in arc.upper for tag in TAG.findall(arc.upper)
        }
        reach = self._reach()
        if self._bridged:
            self._arcs += dict.fromkeys(self._unfinished_arcs())
        buckets, silent = pack_arcs(self._arcs)
        return Packed(
            buckets=buckets, silent=silent, wild=self._wild, reach=reach, tags=sorted(tags)
        )

    def sides(self, file: File, data: str, offset: int) -> tuple[str, str, str]:
        """The upper side, the lower side and the flag diacritics of a plain entry."""
        pair = split_pair(data)
        if pair is None:
            raise file.error("the entry has two colons", offset, "a colon of the word is %:")
        upper, upper_flags = self._alphabet.read(pair[0], is_upper=True)
        lower, flags = upper, upper_flags
        if pair[1] != pair[0] or TAG_OPEN in upper:
            lower, flags = self._alphabet.read(pair[1], is_upper=False)
        if flags != upper_flags:
            raise file.error("a flag diacritic on one side only is not supported", offset)
        return upper, lower, flags

    def _add(self, source: Source, statement: Statement, place: str) -> None:
        state = self._states[statement.lexicon]
        target = self._states.get(statement.continuation)
        if target is None:
            raise source.file.error(
                f"there is no LEXICON {statement.continuation}",
                statement.continuation_offset,
                suggestion(statement.continuation, self._states) or "# ends the word",
            )
        if isinstance(statement.data, Span):
            raise source.file.error("regular expressions are not supported", statement.offset)
        upper, lower, flags = self.sides(source.file, statement.data, statement.offset)
        if self._bridged:
            upper, lower = _weld_lemma(upper), weld_bridges(lower)
        weight = len(TAG.sub("", upper) if TAG_OPEN in upper else upper) or (0 if lower else -1)
        self._arcs.append(Arc(state, lower, upper, target, flags, weight, place))

    def _reach(self) -> list[int]:
        lengths: dict[int, dict[int, int]] = {}
        for arc in self._arcs:
            edges = lengths.setdefault(arc.state, {})
            edges[arc.target] = max(edges.get(arc.target, 0), len(arc.lower))
        for state, rows in self._wild.items():
            edges = lengths.setdefault(state, {})
            for _, _, target in rows:
                edges[target] = max(edges.get(target, 0), 1)
        return longest_paths(lengths, self._size)

    def _unfinished_arcs(self) -> Iterator[Arc]:
        for arc in self._arcs:
            at = 0
            while at := arc.lower.find(WELD, at, -1) + 1:
                yield Arc(arc.state, arc.lower[:at], "", UNFINISHED)

    def _refuse_endless_output(self) -> None:
        silent = [arc for arc in self._arcs if not arc.lower and not arc.flags]
        successors: dict[int, list[int]] = {}
        for arc in silent:
            successors.setdefault(arc.state, []).append(arc.target)
        loop_of = {state: loop[0] for loop in components(successors) for state in loop}
        for arc in silent:
            if arc.upper and loop_of[arc.state] == loop_of[arc.target]:
                raise self._error_at(
                    arc.place,
                    "a loop that writes without reading is not supported",
                    "it would give a form endless analyses",
                )

    def _error_at(self, place: str, message: str, hint: str) -> MweldError:
        number, line = map(int, place.split(":"))
        source = self.sources[number]
        offset = next(each.offset for each in source.statements if each.line == line)
        return source.file.error(message, offset, hint)


def _weld_lemma(upper: str) -> str:
    if "+" not in upper:
        return upper
    parts = TAG.split(upper)
    return "".join(
        f"{TAG_OPEN}{part}\x02" if index % 2 else weld_bridges(part)
        for index, part in enumerate(parts)
    )
