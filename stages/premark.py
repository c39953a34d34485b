"""Tokens → tokens, with the MWEs that need no context welded. See docs/premark.md."""

from collections.abc import Callable

from ..cg_format.model import Cohort, Window
from .settings import Settings
from .units import load_units, weld_spans


class Premark:
    def __init__(self, settings: Settings) -> None:
        self.units = load_units(settings)
        self._index = self.units.index()
        self._join_names: Callable[[list[Cohort]], list[Cohort]] = list
        if settings.files("premark", "names"):
            from .name_runs import build_name_joiner

            self._join_names = build_name_joiner(settings)

    def __call__(self, windows: list[Window]) -> list[Window]:
        return [window.with_cohorts(self._premark(window.cohorts)) for window in windows]

    def _premark(self, cohorts: list[Cohort]) -> list[Cohort]:
        welded, _ = weld_spans(cohorts, self._index.find([cohort.form for cohort in cohorts]))
        return self._join_names(welded)


build = Premark
