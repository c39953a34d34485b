"""Cohorts → cohorts with their letter case restored, and syntactic functions."""

from ..cg_format.escaping import restore_capitals
from ..cg_format.memo import Memo
from ..cg_format.model import Cohort, Reading, Window
from .grammars import GrammarStage
from .settings import Settings, Stage


def _restore_reading(reading: Reading) -> Reading:
    top, *below = (
        link._replace(lemma=restore_capitals(link.lemma))
        for link in (reading, *reading.subreadings())
    )
    return top.with_subreadings(below)


def _restore(cohort: Cohort) -> Cohort:
    return cohort._replace(
        form=restore_capitals(cohort.form),
        readings=tuple(map(_restore_reading, cohort.readings)),
        removed=tuple(map(_restore_reading, cohort.removed)),
    )


def build(settings: Settings) -> Stage:
    grammars = GrammarStage(settings, "syntax")
    restored = Memo(_restore).__getitem__

    def syntax(windows: list[Window]) -> list[Window]:
        return grammars([each.with_cohorts(list(map(restored, each.cohorts))) for each in windows])

    return syntax
