"""Running a grammar over many windows: by the fast path if they are enough to repay it."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...cg_format.model import Cohort
from .contexts import Window
from .editing import first_state
from .options import Tracing
from .plain import PlainRunner
from .program import Program
from .results import result_of
from .states import State, Store
from .windows import cut, window_ends

if TYPE_CHECKING:
    from .batch import BatchRunner

MIN_BATCH = 400  # cohorts
MAX_STATES = 150_000  # past this, what has been remembered is dropped between batches

Windows = list[list[State]]


@contextmanager
def without_collector() -> Iterator[None]:
    """States are many and long-lived: looking for garbage among them would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Engine:
    """A grammar at work, with all that it remembers."""

    def __init__(self, program: Program, tracing: Tracing, min_batch: int = MIN_BATCH) -> None:
        self.program = program
        self.tracing = tracing
        self.min_batch = min_batch
        self.store = Store(program)
        self.plain = PlainRunner(self.store, tracing)
        self._batch: BatchRunner | None = None
        self._states: dict[Cohort, State] = {}
        # Hashing a cohort is slow, and stages hand on the same few objects again and again.
        self._by_identity: dict[int, State] = {}
        self._kept_alive: list[Cohort] = []

    @property
    def is_full(self) -> bool:
        return max(len(self.store.states), len(self._kept_alive) // 2) > MAX_STATES

    def release(self) -> None:
        """Break the cycles among states, so that their memory is freed at once."""
        for state in self.store.states:
            state.next.clear()
        self.store.states.clear()
        self._states.clear()
        self._by_identity.clear()

    def states_of(self, cohorts: Sequence[Cohort]) -> list[State]:
        known = self._by_identity.get
        return [known(id(cohort)) or self._state_of(cohort) for cohort in cohorts]

    def _state_of(self, cohort: Cohort) -> State:
        state = self._states.get(cohort)
        if state is None:
            state = self._states[cohort] = first_state(self.store, cohort)
        self._by_identity[id(cohort)] = state
        self._kept_alive.append(cohort)
        return state

    def result(self, state: State) -> Cohort:
        return state.result or result_of(self.store, state, self.tracing.everything)

    def windows_of(self, cohorts: Sequence[Cohort]) -> Windows:
        states = self.states_of(cohorts)
        return cut(self.store, states, window_ends(self.store, states))

    def apply(self, streams: Sequence[Sequence[Cohort]]) -> list[list[Cohort]]:
        done = self.run([self.windows_of(cohorts) for cohorts in streams])
        return [self._cohorts(windows) for windows in done]

    def _cohorts(self, windows: Windows) -> list[Cohort]:
        cohorts: list[Cohort] = []
        orphaned = ""  # the text of cohorts that were removed from the start of a window
        for window in windows:
            orphaned += window[0].base.cohort.text
            place = max(0, len(cohorts) - 1)
            cohorts += [state.result or self.result(state) for state in window[1:]]
            if orphaned and cohorts:
                cohorts[place] = cohorts[place]._replace(text=cohorts[place].text + orphaned)
                orphaned = ""
        return cohorts

    def run(
        self, streams: list[Windows], before: Windows | None = None, after: Windows | None = None
    ) -> list[Windows]:
        """Apply the grammar to each stream's windows. Tests can see `before` and `after`."""
        if self.program.spans:
            results = self._run_spanning(streams, before or [], after or [])
        else:
            results = self._run_each([Window(states) for stream in streams for states in stream])
        remaining = iter(results)
        return [[window for _ in stream for window in next(remaining)] for stream in streams]

    def _run_each(self, windows: list[Window]) -> list[Windows]:
        if sum(len(window.states) for window in windows) < self.min_batch:
            return [self.plain.run(window) for window in windows]
        if self._batch is None:
            from .batch import BatchRunner

            self._batch = BatchRunner(self.plain)
        return self._batch.run(windows)

    def _run_spanning(
        self, streams: list[Windows], before: Windows, after: Windows
    ) -> list[Windows]:
        """A test sees later windows as they came in, and earlier ones as the grammar left them.

        So run all at once on a guess, then again, in order, those that did look back.
        """
        reach = self.program.options.num_windows
        windows = []
        for stream in streams:
            padded = [*before, *stream, *after]
            for place in range(len(before), len(before) + len(stream)):
                earlier = padded[max(0, place - reach) : place]
                # vislcg3 has read one window more when that is the stream's last.
                is_near_end = not after and len(padded) - place == reach + 2
                later = padded[place + 1 : place + 1 + reach + is_near_end]
                windows.append(Window(padded[place].copy(), earlier, later))
        later_ones = [window.after for window in windows]
        results = self._run_each(windows)
        index = 0
        for stream in streams:
            done = list(before)
            for states in stream:
                earlier = done[max(0, len(done) - reach) :]
                if windows[index].looked_back and earlier:
                    results[index] = self.plain.run(
                        Window(states.copy(), earlier, later_ones[index])
                    )
                done += results[index]
                index += 1
        return results
