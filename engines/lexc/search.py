"""Follow a string through a compiled network."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...cg_format.memo import Memo
from .flags import Features, apply_flags
from .network import (
    BUCKET_CHARS,
    FINAL,
    START,
    UNFINISHED,
    Arc,
    Packed,
    unpack_bucket,
    unpack_rows,
)

# Of the paths that stand in one state at one place, the rest are dropped: ambiguity can double
# with each character.
MAX_PATHS = 256
_LONGEST_ENDING = 16

# What a path has written, and the weight and place of its heaviest arc.
Output = tuple[str, int, str]
_Spot = tuple[int, Features]
# An arc's weight of 0 must beat this, so that an entry without a lemma still has a source.
_NOTHING: Output = ("", -1, "")


class Suspended(NamedTuple):
    """A path that waits for more input."""

    state: int = START
    features: Features = ()
    output: Output = _NOTHING
    pending: str = ""  # read since `state`: the start of an arc


def _then(first: Output, upper: str, weight: int, place: str) -> Output:
    if weight > first[1]:
        return first[0] + upper, weight, place
    return first[0] + upper, first[1], first[2]


class Searcher:
    def __init__(self, packed: Packed) -> None:
        self._packed = packed
        self._reach = packed["reach"]
        self._wild = packed["wild"]
        self._buckets = Memo(self._open_bucket)
        self._arcs = Memo(self._index_arcs, 20_000)
        self._closures = Memo(self._close)
        self._endings = Memo(self._find_endings)

    def finish(self, text: str, path: Suspended = Suspended()) -> list[Output]:  # noqa: B008
        """The outputs of the paths that end where `text` does."""
        return self._walk(text, path, None)

    def advance(self, text: str, path: Suspended) -> list[Suspended]:
        """The paths that have read `text`, which ends in a bridge, and can go on."""
        waiting: list[Suspended] = []
        self._walk(text, path, waiting)
        return waiting

    def states(self, path: Suspended) -> Iterable[int]:
        """The states from which a path's next arc may leave."""
        return self._closures[path.state, path.features].keys()

    def readers(self, pending: str, text: str) -> list[Collection[int]]:
        """In groups, the states that have an arc into `text`."""
        return [*self._matches(pending + text, 0, len(pending)), self._wild]

    def _walk(self, text: str, path: Suspended, waiting: list[Suspended] | None) -> list[Output]:
        text = path.pending + text
        end = len(text)
        reach, endings = self._reach, self._endings
        finished: list[Output] = []
        # Left to right, so that paths that meet go on as one.
        agenda: dict[int, dict[_Spot, dict[Output, None]]] = {
            0: {(path.state, path.features): {path.output: None}}
        }
        while agenda:
            at = min(agenda)
            spots = agenda.pop(at)
            # Shorter arcs than what is pending were followed with the earlier words.
            matches = self._matches(text, at, 0 if at else len(path.pending))
            for spot, outputs in spots.items():
                closure = self._closures[spot]
                if at == end:
                    if waiting is not None:
                        waiting += [Suspended(*spot, output) for output in outputs]
                    for _, last in closure.get(FINAL, ()):
                        finished += [_then(output, *last) for output in outputs]
                    continue
                arcs = [
                    arc
                    for by_state in matches
                    for state in (closure if len(closure) < len(by_state) else by_state)
                    if state in closure
                    for arc in by_state.get(state, ())
                ]
                if self._wild and (at or not path.pending):
                    arcs += self._wild_arcs(closure, text[at])
                for state, lower, upper, target, flags, weight, place in arcs:
                    after = at + len(lower)
                    if target == UNFINISHED:
                        if after == end and waiting is not None:
                            waiting += [Suspended(*spot, output, lower) for output in outputs]
                        continue
                    if end - after > reach[target]:
                        continue
                    for features, before in closure[state]:
                        changed = apply_flags(features, flags) if flags else features
                        if changed is None:
                            continue
                        step = _then(before, upper, weight, place)
                        if waiting is None and reach[target] <= _LONGEST_ENDING and not at:
                            # Most words are a stem and one of few endings, worked out once.
                            if tails := endings[target, changed, text[after:]]:
                                for output in outputs:
                                    stem = _then(output, *step)
                                    finished += [_then(stem, *tail) for tail in tails]
                            continue
                        known = agenda.setdefault(after, {}).setdefault((target, changed), {})
                        for output in outputs:
                            if len(known) >= MAX_PATHS:
                                break
                            known[_then(output, *step)] = None
        return finished

    def _find_endings(self, key: tuple[int, Features, str]) -> list[Output]:
        state, features, text = key
        return list(dict.fromkeys(self.finish(text, Suspended(state, features))))[:MAX_PATHS]

    def _matches(self, text: str, at: int, longer_than: int) -> list[dict[int, list[Arc]]]:
        """The arcs, by state, of each lower side that stands at a position."""
        found = []
        left = len(text) - at
        for size in range(1, min(left, BUCKET_CHARS) + 1):
            rows, lengths = self._buckets[text[at : at + size]]
            for length in lengths:
                if length > left:
                    break
                if (lower := text[at : at + length]) in rows and length > longer_than:
                    found.append(self._arcs[lower])
        return found

    def _open_bucket(self, start: str) -> tuple[dict[str, str], list[int]]:
        bucket = self._packed["buckets"].get(start)
        rows = unpack_bucket(bucket) if bucket else {}
        return rows, sorted(set(map(len, rows)))

    def _index_arcs(self, lower: str) -> dict[int, list[Arc]]:
        by_state: dict[int, list[Arc]] = {}
        for arc in unpack_rows(lower, self._buckets[lower[:BUCKET_CHARS]][0][lower]):
            by_state.setdefault(arc.state, []).append(arc)
        return by_state

    def _wild_arcs(self, states: Iterable[int], char: str) -> list[Arc]:
        return [
            Arc(state, char, char, target, "", 1, place)
            for state in states
            for excluded, target, place in self._wild.get(state, ())
            if char not in excluded
        ]

    def _close(self, spot: _Spot) -> dict[int, list[tuple[Features, Output]]]:
        """Where arcs that read nothing lead, in the order of the source."""
        reached: dict[int, dict[tuple[Features, Output], None]] = {}
        stack = [(*spot, _NOTHING)]
        while stack:
            state, features, output = stack.pop()
            known = reached.setdefault(state, {})
            if (features, output) in known or len(known) >= MAX_PATHS:
                continue
            known[features, output] = None
            if rows := self._packed["silent"].get(state):
                for arc in reversed(unpack_rows("", rows)):
                    changed = apply_flags(features, arc.flags) if arc.flags else features
                    if changed is not None:
                        step = _then(output, arc.upper, arc.weight, arc.place)
                        stack.append((arc.target, changed, step))
        return {state: list(known) for state, known in reached.items()}
