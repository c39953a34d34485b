"""The index's look-up for a batch in columns: only likely pairs of words reach Python."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import cast

import numpy as np

from ...cg_format.columns import Columns
from ...cg_format.numbering import Indexes, NumberMemo, PairMemo, Truths, ranges
from ...cg_format.vocabulary import Vocabulary
from .index import PAIR_BITS, Candidate, Index, Pair, pair_code, word_code
from .words import Spelling, Token, folded, token_of


class Screen:
    """What a matcher knows of one vocabulary."""

    def __init__(self, index: Index, spelling: Spelling, vocabulary: Vocabulary) -> None:
        self._index = index
        self._spelling = spelling
        self._vocabulary = vocabulary
        self._is_listed: Truths = np.zeros(1 << PAIR_BITS, bool)
        self._is_listed[np.frombuffer(index.pair_codes, np.uintc)] = True
        self._tokens = PairMemo(lambda *pair: token_of(vocabulary.cohort(*pair), spelling), object)
        # Runs of keys, one after the other. A run is known by `start << _COUNT_BITS | count`.
        self._keys: list[str] = []
        self._key_array = np.zeros(0, object)
        self._codes: Indexes = np.zeros(0, np.intp)
        self._runs_of_simple = NumberMemo(self._run_of_simple)
        self._runs_of_others = PairMemo(lambda *pair: self._run(self._token(*pair).keys))

    def sentences(self, columns: Columns) -> Iterator[tuple[int, int, list[Token], list[Candidate]]]:
        """Of each sentence with entries worth trying: its start, stop, tokens and those entries."""
        runs = self._runs_of_simple(columns.spellings)
        others = (runs == 0).nonzero()[0]
        runs[others] = self._runs_of_others(columns.spellings[others], columns.frames[others])
        self._take_in_new_keys()
        counts = runs & _COUNT
        # From here on, a row for each key of each cohort.
        rows = ranges(runs >> _COUNT_BITS, counts)
        first_rows = np.concatenate([[0], counts.cumsum()])
        places = np.arange(len(counts)).repeat(counts)
        sentences = np.arange(len(columns.bounds) - 1).repeat(np.diff(columns.bounds)).take(places)
        positions = (places - columns.bounds.take(sentences)).tolist()
        keys = self._key_array.take(rows).tolist()
        codes = self._codes.take(rows)

        pairs: dict[int, list[Pair]] = {}
        has_next = np.ones(len(counts), bool)
        has_next[columns.bounds[1:].compress(np.diff(columns.bounds)) - 1] = False
        is_other = np.zeros(len(counts), bool)
        is_other[others] = True
        for is_asked, step in ((has_next, 1), (is_other, 0)):
            firsts = is_asked.take(places).nonzero()[0]
            partners = places.take(firsts) + step
            firsts = firsts.repeat(counts.take(partners))
            seconds = ranges(first_rows.take(partners), counts.take(partners))
            likely = self._is_listed.take(pair_code(codes.take(firsts), codes.take(seconds)))
            firsts, seconds = firsts.compress(likely), seconds.compress(likely)
            found = zip(sentences.take(firsts).tolist(), firsts.tolist(), seconds.tolist(), strict=True)
            for sentence, first, second in found:
                pair = positions[first], positions[second], keys[first], keys[second]
                pairs.setdefault(sentence, []).append(pair)

        spellings, frames = columns.spellings.tolist(), columns.frames.tolist()
        bounds = columns.bounds.tolist()
        candidates = self._index.candidates
        for sentence, (top, end) in enumerate(pairwise(first_rows.take(columns.bounds).tolist())):
            if entries := candidates(pairs.get(sentence, ()), keys[top:end], positions[top:end]):
                start, stop = bounds[sentence], bounds[sentence + 1]
                tokens = _Tokens(self._token, spellings[start:stop], frames[start:stop])
                yield start, stop, cast(list[Token], tokens), entries

    def _token(self, spelling: int, frame: int) -> Token:
        return cast(Token, self._tokens[spelling << 32 | frame])

    def _run_of_simple(self, number: int) -> int:
        """0 for a word that may have parts, whose keys depend on its frame too."""
        form, *lemmas = words = list(map(folded, self._vocabulary.spellings[number]))
        if len(form) > 1 and not self._spelling.is_simple(form):
            return 0
        keys = dict.fromkeys(map(self._spelling.alike.get, words, words))
        return self._run(tuple(keys))

    def _run(self, keys: tuple[str, ...]) -> int:
        run = len(self._keys) << _COUNT_BITS | len(keys)
        self._keys += keys
        return run

    def _take_in_new_keys(self) -> None:
        new = self._keys[len(self._codes) :]
        self._key_array = np.concatenate([self._key_array, np.fromiter(new, object, len(new))])
        self._codes = np.concatenate([self._codes, np.fromiter(map(word_code, new), np.intp)])


_COUNT_BITS = 28
_COUNT = (1 << _COUNT_BITS) - 1


class _Tokens(dict[int, Token]):
    """A sentence's tokens, made when a match reaches them."""

    __slots__ = ("_frames", "_make", "_spellings")

    def __init__(
        self, make: Callable[[int, int], Token], spellings: list[int], frames: list[int]
    ) -> None:
        self._make, self._spellings, self._frames = make, spellings, frames

    def __missing__(self, position: int) -> Token:
        token = self[position] = self._make(self._spellings[position], self._frames[position])
        return token

    def __len__(self) -> int:
        return len(self._frames)
