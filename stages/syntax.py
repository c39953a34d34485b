"""Cohorts → cohorts with their letter case restored, and syntactic functions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..cg_format.escaping import restore_capitals
from ..cg_format.memo import Memo
from ..cg_format.model import Cohort, Reading, Window
from .grammars import GrammarStage
from .settings import Settings

if TYPE_CHECKING:
    from ..cg_format.columns import Columns


def _restore_reading(reading: Reading) -> Reading:
    if reading.sub is None and "*" not in reading.lemma:
        return reading
    top, *below = (
        link._replace(lemma=restore_capitals(link.lemma))
        for link in (reading, *reading.subreadings())
    )
    return top.with_subreadings(below)


def _restore(cohort: Cohort) -> Cohort:
    form, readings, static, text, removed = cohort
    readings, removed = (tuple(map(_restore_reading, each)) for each in (readings, removed))
    restored = Cohort(restore_capitals(form), readings, static, text, removed)
    return cohort if restored == cohort else restored  # shared, to save memory


def _codes_capitals(spelling: tuple[str, ...]) -> bool:
    return "*" in "".join(spelling)


def _has_more_lemmas(frame: Cohort) -> bool:
    return bool(frame.removed) or any(reading.sub for reading in frame.readings)


class Syntax(GrammarStage):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings, "syntax")
        self._restored = Memo(_restore)

    def __call__(self, windows: list[Window]) -> list[Window]:
        restored = self._restored.__getitem__
        return super().__call__(
            [each.with_cohorts(list(map(restored, each.cohorts))) for each in windows]
        )

    def on_columns(self, columns: Columns) -> Columns:
        may_change = columns.each_spelling(_codes_capitals) | columns.each_frame(_has_more_lemmas)
        return super().on_columns(columns.changed(_restore, may_change.nonzero()[0]))


build = Syntax
