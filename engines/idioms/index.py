"""Entries filed under their pivot, and there under the word that must stand next to it.

A word then leads only to entries that have a real chance, however many others there are.
"""

from __future__ import annotations

import marshal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...cg_format.memo import Memo
from . import plans
from .patterns import Node
from .words import Token

Words = tuple[str, ...]  # one of which is needed
Rarity = Callable[[Iterable[str]], float]
Neighbours = tuple[Words, Words]  # one of these is just left of the pivot, or one of those right
Filed = tuple[int, Words, tuple[Words, ...]]  # an entry's number, pivots, and what else it needs
Shelf = dict[str, bytes]  # packed lists of Filed, of which a text needs few
Shelves = tuple[Shelf, Shelf, Shelf]  # by the word on the left, on the right, and anywhere

_PIVOT_CHOICES = 2
_MAX_COPIES = 100  # of one entry in the index: two long lists of forms would multiply
_ALWAYS = ""


class Needs(NamedTuple):
    required: tuple[Words, ...]  # the rarest first
    neighbours: tuple[Neighbours | None, ...]  # of the first few, which may become the pivot


def needs_of(node: Node, rarity: Rarity) -> Needs:
    required = sorted(plans.required(node, rarity), key=rarity)
    neighbours = (_neighbours(node, pivots, rarity) for pivots in required[:_PIVOT_CHOICES])
    return Needs(tuple(tuple(sorted(keys)) for keys in required), tuple(neighbours))


def _neighbours(node: Node, pivots: plans.Keys, rarity: Rarity) -> Neighbours | None:
    sides: tuple[set[str], set[str]] = (set(), set())
    for route in plans.routes(node, pivots) or ():
        choices = [
            (rarity(keys), side, keys) for side, keys in enumerate(route.neighbours()) if keys
        ]
        if not choices:
            return None
        _, side, keys = min(choices)
        sides[side].update(keys)
    return tuple(sorted(sides[0])), tuple(sorted(sides[1]))


def choose_pivots(needs: Sequence[Needs], rarity: Rarity) -> list[int]:
    """For each entry, which of its required words is the pivot."""
    uses = Counter(key for each in needs for keys in each.required for key in keys)

    def cost(keys: Words) -> float:
        # A word that many entries use is common in text too.
        return rarity(keys) + sum(uses[key] for key in keys) / 20

    costs = (list(map(cost, each.required[:_PIVOT_CHOICES])) for each in needs)
    return [each.index(min(each)) for each in costs]


def pack(needs: Sequence[Needs], rarity: Rarity) -> dict[str, bytes]:
    """Each pivot's entries as bytes, so that loading unpacks only the pivots that occur."""
    index: dict[str, tuple[dict[str, list[Filed]], ...]] = {}
    for number, choice in enumerate(choose_pivots(needs, rarity)):
        others = list(needs[number].required)
        pivots = others.pop(choice)
        neighbours = needs[number].neighbours[choice]
        labels = (*neighbours, ()) if neighbours else ((), (), others[0] if others else (_ALWAYS,))
        if len(pivots) * sum(map(len, labels)) > _MAX_COPIES:
            labels = ((), (), (_ALWAYS,))
        filed = (number, pivots, tuple(others))
        for pivot in pivots:
            for shelf, keys in zip(index.setdefault(pivot, ({}, {}, {})), labels, strict=True):
                for key in keys:
                    shelf.setdefault(key, []).append(filed)
    return {pivot: marshal.dumps(tuple(map(_packed, shelves))) for pivot, shelves in index.items()}


def _packed(shelf: dict[str, list[Filed]]) -> Shelf:
    return {key: marshal.dumps(entries) for key, entries in shelf.items()}


class Index:
    def __init__(self, packed: Mapping[str, bytes]) -> None:
        self._packed = packed
        self._unpacked: Memo[str, Shelves] = Memo(lambda pivot: marshal.loads(packed[pivot]))

    def shelves(self, token: Token) -> Sequence[Shelves]:
        """The entries that have their pivot in a token."""
        return tuple(map(self._unpacked.__getitem__, filter(self._packed.__contains__, token.keys)))


def lookup(
    tokens: Sequence[Token], shelves: Sequence[Sequence[Shelves]]
) -> Iterator[tuple[int, Words, int]]:
    """The entries worth trying, each with its pivots and the place of one. They may repeat."""
    found: list[tuple[int, bytes]] = []
    words: set[str] | None = None
    last = len(tokens) - 1
    for at, own in enumerate(shelves):
        for left, right, anywhere in own:
            if left and at:
                for key in tokens[at - 1].keys:
                    if key in left:
                        found.append((at, left[key]))
            if right and at < last:
                for key in tokens[at + 1].keys:
                    if key in right:
                        found.append((at, right[key]))
            if tokens[at].parts:  # the neighbour may be in the same cohort
                keys = tokens[at].keys
                found += [(at, side[key]) for side in (left, right) for key in side.keys() & keys]
            if anywhere:
                words = words or _all_words(tokens)
                for key in anywhere.keys() & words:
                    found.append((at, anywhere[key]))
    for at, entries in found:
        for number, pivots, others in marshal.loads(entries):
            if len(others) > 1:  # a single other word is as a rule the one just seen
                words = words or _all_words(tokens)
                if any(map(words.isdisjoint, others)):
                    continue
            yield number, pivots, at


def _all_words(tokens: Sequence[Token]) -> set[str]:
    return {_ALWAYS}.union(*[token.keys for token in tokens])
