"""A large batch of sentences into a sheet and out again, with no Python step for each cohort."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise
from operator import getitem

import numpy as np

from ...cg_format.model import Cohort
from .batch import BatchRunner
from .editing import at_window_end
from .states import Store
from .table import Indexes
from .words import CohortWords


def apply_in_bulk(
    sentences: Sequence[Sequence[Cohort]], store: Store, known: CohortWords, runner: BatchRunner
) -> list[list[Cohort]] | None:
    """As `Grammar.apply_windows`, or None unless each sentence is one window and stays so."""
    program = store.program
    lengths = np.fromiter(map(len, sentences), np.intp, len(sentences))
    limit = min(program.options.soft_limit, program.options.hard_limit)
    if not 0 < lengths.min() <= lengths.max() < limit:
        return None
    cohorts = list(chain.from_iterable(sentences))
    identities = np.fromiter(map(id, cohorts), np.intp, len(cohorts))
    samples, word_at = _distinct(identities)
    words = known.of_batch(map(cohorts.__getitem__, samples.tolist()))
    numbers = np.array([word.state.number for word in words]).take(word_at)
    stops = lengths.cumsum()
    states = store.states
    hard = program.bits[program.compiled.delimiters]
    delimiters = [word.state.number for word in words if word.state.some & hard]
    if delimiters and np.isin(np.delete(numbers, stops - 1), delimiters).any():
        return None
    lasts = map(states.__getitem__, numbers.take(stops - 1).tolist())
    numbers[stops - 1] = [(last.ended or at_window_end(store, last)).number for last in lasts]
    finals = runner.run_numbers(numbers, lengths)
    if finals is None:
        return None
    samples, output_at = _distinct(word_at * len(states) + finals)
    own_words = map(words.__getitem__, word_at.take(samples).tolist())
    own_states = map(states.__getitem__, finals.take(samples).tolist())
    outputs = np.fromiter(map(getitem, own_words, own_states), object, len(samples))
    results: list[Cohort] = outputs.take(output_at).tolist()
    return [results[start:stop] for start, stop in pairwise([0, *stops.tolist()])]


def _distinct(values: Indexes) -> tuple[Indexes, Indexes]:
    """A place of each distinct value, and for every place the index of its value among those."""
    order = values.argsort()
    in_order = values.take(order)
    is_new = np.ones(len(values), bool)
    is_new[1:] = in_order[1:] != in_order[:-1]
    indexes = np.empty(len(values), np.intp)
    indexes[order] = is_new.cumsum() - 1
    return order.compress(is_new), indexes
