"""Numbers that stand for values, and memos that answer for a whole array of numbers at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.intp]
Truths = NDArray[np.bool_]
Value = TypeVar("Value")

_UNKNOWN = -1
_HALF = 32
_LOW_HALF = (1 << _HALF) - 1


class Numbering(dict[Value, int]):
    """`numbering[value]` counts from 0, and `numbering.values_at[number]` leads back."""

    def __init__(self) -> None:
        super().__init__()
        self.values_at: list[Value] = []

    def __missing__(self, value: Value) -> int:
        number = self[value] = len(self.values_at)
        self.values_at.append(value)
        return number


class NumberMemo:
    """A function from small numbers to numbers, neither negative, that computes once for each."""

    def __init__(self, compute: Callable[[int], int]) -> None:
        self._compute = compute
        self._known: Indexes = np.zeros(0, np.intp)

    def __call__(self, numbers: Indexes) -> Indexes:
        if (size := numbers.max(initial=-1) + 1) > len(self._known):
            self._known = np.concatenate([self._known, np.full(size, _UNKNOWN)])
        found = self._known.take(numbers)
        if found.min(initial=0) != _UNKNOWN:
            return found
        is_new = np.zeros(size, bool)
        is_new[numbers.compress(found == _UNKNOWN)] = True
        new = is_new.nonzero()[0]
        self._known[new] = list(map(self._compute, new.tolist()))
        return self._known.take(numbers)


class PairMemo(dict[int, object]):
    """The same for a function of two numbers. With the type `object`, it may give anything."""

    def __init__(self, compute: Callable[[int, int], object], result: type = np.int64) -> None:
        super().__init__()
        self._compute = compute
        self._result = result

    def __missing__(self, pair: int) -> object:
        value = self[pair] = self._compute(pair >> _HALF, pair & _LOW_HALF)
        return value

    def __call__(self, firsts: Indexes, seconds: Indexes) -> Indexes:
        samples, sample_at = distinct(firsts * (seconds.max(initial=0) + 1) + seconds)
        pairs = paired(firsts.take(samples), seconds.take(samples)).tolist()
        found: Indexes = np.fromiter(map(self.__getitem__, pairs), self._result, len(pairs))
        return found.take(sample_at)


Numbers = TypeVar("Numbers", int, Indexes)


def paired(first: Numbers, second: Numbers) -> Numbers:
    """Two numbers as one, for a memo to give both."""
    return first << _HALF | second


def unpaired(pair: Numbers) -> tuple[Numbers, Numbers]:
    return pair >> _HALF, pair & _LOW_HALF


def distinct(values: Indexes) -> tuple[Indexes, Indexes]:
    """A place of each distinct value, and for every place the index of its value among those."""
    bits = len(values).bit_length()
    if int(values.max(initial=0)).bit_length() + bits < 63:
        # Sorting values with their places attached is several times quicker than `argsort`.
        packed = np.sort(values << bits | np.arange(len(values)))
        order, in_order = packed & ((1 << bits) - 1), packed >> bits
    else:
        order = values.argsort()
        in_order = values.take(order)
    is_new = np.ones(len(values), bool)
    is_new[1:] = in_order[1:] != in_order[:-1]
    indexes = np.empty(len(values), np.intp)
    indexes[order] = is_new.cumsum() - 1
    return order.compress(is_new), indexes


def ranges(starts: Indexes, counts: Indexes) -> Indexes:
    """For each start, so many numbers from it on; all in a row."""
    ends = counts.cumsum()
    found: Indexes = np.arange(counts.sum()) + (starts - ends + counts).repeat(counts)
    return found
