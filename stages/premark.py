"""Tokens → tokens, with the MWEs that need no context welded. See docs/premark.md."""

from ..cg_format.escaping import WELD
from ..cg_format.model import Cohort, Window
from .name_runs import build_name_joiner
from .settings import Settings, Stage
from .units import load_units


def weld_tokens(run: list[Cohort]) -> Cohort:
    return Cohort(
        WELD.join([cohort.form for cohort in run]),
        static=tuple([tag for cohort in run for tag in cohort.static]),
        text="".join([cohort.text for cohort in run]),
    )


class Premark:
    def __init__(self, settings: Settings) -> None:
        self.units = load_units(settings)
        self._index = self.units.index()
        self._join_names = build_name_joiner(settings)

    def __call__(self, windows: list[Window]) -> list[Window]:
        return [each.with_cohorts(self._join_names(self._weld(each.cohorts))) for each in windows]

    def _weld(self, cohorts: list[Cohort]) -> list[Cohort]:
        welded: list[Cohort] = []
        done = 0
        for start, end in self._index.find([cohort.form for cohort in cohorts]):
            run = cohorts[start:end]
            # Welding would lose the readings of words that are analysed already.
            if not any(cohort.readings for cohort in run):
                welded += cohorts[done:start]
                welded.append(weld_tokens(run))
                done = end
        return welded + cohorts[done:]


def build(settings: Settings) -> Stage:
    return Premark(settings)
