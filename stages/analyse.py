"""Tokens become cohorts with every reading. Each token gets at least one."""

from ..cg_format.memo import Memo
from ..cg_format.model import Cohort, Window
from ..engines.frequencies import Case, load_rows
from .bridges import Bridges
from .casing import cases
from .settings import Settings, Stage
from .units import load_units
from .words import WordAnalyser


def build(settings: Settings) -> Stage:
    units = load_units(settings)
    bridges = Bridges(units) if settings.files("analyse", "bridges") else None
    listed = bridges or units
    rows = load_rows(settings.files("analyse", "frequencies"))
    guessers = settings.files("analyse", "guesser")
    lookup = listed.lexicon.lookup_with_table(list(rows))
    words = WordAnalyser(lookup, guessers, rows, listed.lookup, settings.trace)

    def analyse_cohort(key: tuple[Cohort, Case]) -> Cohort:
        cohort, case = key
        if cohort.readings:
            return cohort
        return Cohort(cohort.form, words.readings(cohort.form, case), cohort.static, cohort.text)

    analysed = Memo(analyse_cohort, 30_000)

    def analyse_sentence(cohorts: list[Cohort]) -> list[Cohort]:
        keys = zip(cohorts, cases([cohort.form for cohort in cohorts]), strict=True)
        return list(map(analysed.__getitem__, keys))

    analyse_one = bridges.around(analyse_sentence) if bridges else analyse_sentence

    def analyse(windows: list[Window]) -> list[Window]:
        return [window.with_cohorts(analyse_one(window.cohorts)) for window in windows]

    return analyse
