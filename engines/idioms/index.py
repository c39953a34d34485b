"""Entries filed under their rarest word, and under a second one inside that.

A sentence then touches only the entries whose words it has, however many others there are.
"""

from __future__ import annotations

import marshal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ...cg_format.memo import Memo

Words = tuple[str, ...]
Filed = tuple[int, Words, tuple[Words, ...]]  # an entry's number, pivots, and what else it needs
_NO_SECOND = ""


def rarest_first(
    requirements: Sequence[Sequence[Words]], rarity: Callable[[Iterable[str]], float]
) -> list[list[Words]]:
    """What each entry needs, with its pivots in front."""
    uses = Counter(key for required in requirements for keys in required for key in keys)

    def cost(keys: Words) -> float:
        # A word that many entries use is common in text too.
        return rarity(keys) + sum(uses[key] for key in keys) / 20

    return [sorted(required, key=cost) for required in requirements]


def pack(requirements: Sequence[Sequence[Words]]) -> dict[str, bytes]:
    """Each pivot's entries as bytes, so that loading unpacks only the pivots that occur."""
    tables: dict[str, dict[str, list[Filed]]] = {}
    for number, (pivots, *others) in enumerate(requirements):
        filed = (number, pivots, tuple(others[1:]))
        for pivot in pivots:
            table = tables.setdefault(pivot, {})
            # Two long lists of forms would multiply.
            if others and len(pivots) * len(others[0]) <= 100:
                for second in others[0]:
                    table.setdefault(second, []).append(filed)
            else:
                table.setdefault(_NO_SECOND, []).append((number, pivots, tuple(others)))
    return {pivot: marshal.dumps(table) for pivot, table in tables.items()}


class Index:
    def __init__(self, packed: Mapping[str, bytes]) -> None:
        self._is_pivot = packed.__contains__
        self._tables: Memo[str, dict[str, list[Filed]]] = Memo(
            lambda pivot: marshal.loads(packed[pivot])
        )

    def lookup(self, words: set[str]) -> Iterator[tuple[int, Words]]:
        """The entries that have all they need among these words, with their pivots. May repeat."""
        words = words | {_NO_SECOND}
        lacks = words.isdisjoint
        for table in map(self._tables.__getitem__, filter(self._is_pivot, words)):
            for second in table.keys() & words:
                for number, pivots, others in table[second]:
                    if not others or not any(map(lacks, others)):
                        yield number, pivots
