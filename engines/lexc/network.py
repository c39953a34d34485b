"""The compiled form: arcs between numbered states, packed so that loading makes few objects.

A state is a LEXICON or a place inside a regular expression. An arc reads a whole string, and is
found by that string in one table for all states. The table is cut into buckets by the first
characters, and a bucket is unpacked when a form first needs it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypedDict

FINAL, START = 0, 1
# The target of an arc that only says that a longer one starts so, up to a bridge.
UNFINISHED = -1
UNBOUNDED = 1 << 30
MAX_FORM_CHARS = 1000  # a longer form has no analysis

# On the upper side, tags stand between characters that no source may hold.
TAG_OPEN, TAG_CLOSE = "\x01", "\x02"
TAG = re.compile(f"{TAG_OPEN}([^{TAG_CLOSE}]*){TAG_CLOSE}")

BUCKET_CHARS = 3
_SAME = "\x03"  # an upper side that equals the lower
_FIELD, _ROW = "\x1f", "\x1e"


class Arc(NamedTuple):
    state: int
    lower: str
    upper: str
    target: int
    flags: str = ""
    # A path's source is the place of its heaviest arc: the stem, which writes most of the lemma.
    weight: int = 0
    place: str = ""  # file number:line


class Packed(TypedDict):
    buckets: dict[str, tuple[str, str]]  # first characters → lower sides and their rows
    silent: dict[int, str]  # state → rows of the arcs that read nothing
    wild: dict[int, list[tuple[str, int, str]]]  # state → characters not read, target, place
    reach: list[int]  # of each state: the most characters between it and the end
    tags: list[str]
    sieve: bytes


def _pack_rows(arcs: Iterable[Arc]) -> str:
    return _ROW.join(
        [
            f"{state}{_FIELD}{_SAME if upper == lower else upper}{_FIELD}{target}"
            f"{_FIELD}{flags}{_FIELD}{weight}{_FIELD}{place}"
            for state, lower, upper, target, flags, weight, place in arcs
        ]
    )


def unpack_rows(lower: str, rows: str) -> list[Arc]:
    arcs = []
    for row in rows.split(_ROW):
        state, upper, target, flags, weight, place = row.split(_FIELD)
        upper = lower if upper == _SAME else upper
        arcs.append(Arc(int(state), lower, upper, int(target), flags, int(weight), place))
    return arcs


def pack_arcs(arcs: Iterable[Arc]) -> tuple[dict[str, tuple[str, str]], dict[int, str]]:
    """The buckets, and the silent arcs."""
    buckets: dict[str, dict[str, list[Arc]]] = {}
    silent: dict[int, list[Arc]] = {}
    for arc in arcs:
        if arc.lower:
            buckets.setdefault(arc.lower[:BUCKET_CHARS], {}).setdefault(arc.lower, []).append(arc)
        else:
            silent.setdefault(arc.state, []).append(arc)
    packed = {
        start: ("\n".join(bucket), "\n".join(map(_pack_rows, bucket.values())))
        for start, bucket in buckets.items()
    }
    return packed, {state: _pack_rows(rows) for state, rows in silent.items()}


def unpack_bucket(bucket: tuple[str, str]) -> dict[str, str]:
    return dict(zip(bucket[0].split("\n"), bucket[1].split("\n"), strict=True))


def all_arcs(packed: Packed) -> Iterator[Arc]:
    for rows in packed["silent"].values():
        yield from unpack_rows("", rows)
    for bucket in packed["buckets"].values():
        for lower, rows in unpack_bucket(bucket).items():
            yield from unpack_rows(lower, rows)
