"""Look-up that carries its state from token to token (Lee, Park and Lee). See docs/bridges.md."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ...cg_format.escaping import WELD, fold_case, split_unit
from ...cg_format.memo import Memo
from .lexicon import MAX_FORM_CHARS, Lexicon
from .search import MAX_PATHS, Suspended

MAX_WORDS = 50


@dataclass(frozen=True, eq=False)
class _Bridge:
    """The states in which some words leave the network, waiting for the next."""

    paths: tuple[Suspended, ...]
    words: int = 0
    chars: int = 0


class BridgeWalker:
    def __init__(self, lexicon: Lexicon) -> None:
        """`lexicon` must be loaded with `bridged`."""
        self._searcher = lexicon.searcher
        self._first_steps = Memo(self._first_step)
        self._steps = Memo(self._step, 200_000)

    def find(self, forms: Iterable[str]) -> list[tuple[int, int]]:
        """The start and end of each unit: the leftmost first, and there the longest."""
        ends: dict[int, int] = {}
        open_bridges: list[tuple[int, _Bridge]] = []
        for at, form in enumerate(forms):
            # Each bridge is crossed once and removed; the word may build others.
            crossing, open_bridges = open_bridges, []
            for start, bridge in crossing:
                onward, is_complete = self._steps[bridge, form]
                if is_complete:
                    ends[start] = at + 1
                if onward:
                    open_bridges.append((start, onward))
            if first := self._first_steps[form]:
                open_bridges.append((at, first))
        spans: list[tuple[int, int]] = []
        for span in sorted(ends.items()):
            if not spans or span[0] >= spans[-1][1]:
                spans.append(span)
        return spans

    def _first_step(self, form: str) -> _Bridge | None:
        return self._step((_Bridge((Suspended(),)), form))[0]

    def _step(self, key: tuple[_Bridge, str]) -> tuple[_Bridge | None, bool]:
        """The bridge after one more word, if any, and whether a unit ends with that word."""
        bridge, form = key
        chars = bridge.chars + len(form) + len(WELD)
        if chars > MAX_FORM_CHARS or len(split_unit(form)) > 1:
            return None, False
        word, searcher = fold_case(form), self._searcher
        is_complete = bridge.words > 0 and any(searcher.finish(word, path) for path in bridge.paths)
        onward = dict.fromkeys(
            each for path in bridge.paths for each in searcher.advance(word + WELD, path)
        )
        if not onward or bridge.words + 1 == MAX_WORDS:
            return None, is_complete
        return _Bridge(tuple(onward)[:MAX_PATHS], bridge.words + 1, chars), is_complete
