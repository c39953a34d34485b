"""The readings of one word: from the lexicon or the guesser, with their rarities."""

import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..cg_format.decoding import straighten_apostrophes
from ..cg_format.escaping import escape, fold_case, restore_capitals, split_unit, unescape
from ..cg_format.memo import Memo
from ..cg_format.model import Reading, Step
from ..cg_format.notes import is_note, source_note
from ..engines.frequencies import Case, class_key, rarities
from ..engines.guesser import GUESSED, Guess, Guesser, Lookup, Outcome
from ..engines.lexc import Analysis
from .casing import Shape, shape

CAPITAL, CAPITALS = "CAP", "ALLCAP"
LISTED = "listed"

_UNKNOWN, _PUNCTUATION = ("X", GUESSED), ("PUNCT", GUESSED)
_CASES_WITH_NAMES = frozenset((Case.CAPITAL, Case.CAPITALS, Case.FIRST, Case.TITLE))


class Word(NamedTuple):
    """A word's analyses, and the keys under which a frequency table may have them."""

    analyses: list[Analysis]
    labels: list[str]
    keys: tuple[str, ...]


@lru_cache(maxsize=4096)
def _label(tags: tuple[str, ...]) -> str:
    return " ".join(tag for tag in tags if tag != GUESSED and not is_note(tag))


def _labels(analyses: list[Analysis]) -> list[str]:
    """Each analysis as a frequency table names it."""
    plain = [_label(each.tags) for each in analyses]
    if len(set(plain)) == len(plain):
        return plain
    return [
        f'{label} "{each.lemma}"' if plain.count(label) > 1 else label
        for label, each in zip(plain, analyses, strict=True)
    ]


def _case_tags(form: str) -> tuple[str, ...]:
    if form.islower() and "*" not in form:
        return ()
    if shape(form) in (Shape.CAPITALS, Shape.ONE_CAPITAL):
        return CAPITAL, CAPITALS
    return (CAPITAL,) if form[:1] == "*" or form[:1].isupper() or form[:1].istitle() else ()


def _last_resort(form: str) -> Guess:
    is_punctuation = all(unicodedata.category(char)[0] == "P" for char in set(unescape(form)))
    return Guess([Analysis(form, _PUNCTUATION if is_punctuation else _UNKNOWN, "")], "unknown")


class WordAnalyser:
    def __init__(
        self,
        lookup: Lookup,
        guessers: Iterable[Path],
        rows: Mapping[str, str],
        lookup_unit: Lookup | None = None,
        trace: bool = False,
    ) -> None:
        self._lookup = lookup
        self._guesser = Guesser(guessers, lookup)
        self._rows = rows
        self._trace = trace
        self._listed = Memo(lookup)
        self._lookup_unit = lookup_unit or self.listed

    def listed(self, form: str) -> list[Analysis]:
        """The lexicon's analyses of a form as written and in small letters."""
        folded = fold_case(form)
        if folded == form:
            return self._listed[form]
        as_written = self._lookup(restore_capitals(form)) or self._lookup(form)
        return list(dict.fromkeys(as_written + self._listed[folded]))

    def word(self, form: str, case: Case) -> Word:
        form = straighten_apostrophes(form)
        is_unit = len(split_unit(form)) > 1
        analyses = self._lookup_unit(form) if is_unit else self.listed(form)
        if clitic := self._guesser.split_clitic(form):
            stem, rule = clitic
            if all(rule.outcomes[0].tags[-1] in each.tags for each in analyses) and (
                hosted := self._with_clitic(self._plain_word(stem, case), rule.outcomes)
            ):
                return hosted
        return self._plain_word(form, case, analyses)

    def _plain_word(self, form: str, case: Case, analyses: list[Analysis] | None = None) -> Word:
        is_unit = len(split_unit(form)) > 1
        if analyses is None:
            analyses = self._lookup_unit(form) if is_unit else self.listed(form)
        origin = LISTED
        if not analyses and is_unit:
            analyses = self._guesser.for_unit(form)
        if not analyses:
            analyses, origin = self._guesser.guess(form) or _last_resort(form)
        labels = _labels(analyses)
        keys = fold_case(form), class_key(origin, (each.partition(' "')[0] for each in labels))
        if case in _CASES_WITH_NAMES and not is_unit:
            analyses = analyses + self._guesser.for_capital(form, analyses)
            labels = _labels(analyses)
        return Word(analyses, labels, keys)

    @staticmethod
    def _with_clitic(stem: Word, outcomes: Iterable[Outcome]) -> Word | None:
        """The stem's analyses that can take a clitic, with its tag. They share the stem's row."""
        analyses, labels = [], []
        for analysis, label in zip(stem.analyses, stem.labels, strict=True):
            for *host, added in (outcome.tags for outcome in outcomes):
                if set(host).issubset(analysis.tags):
                    tags = [tag for tag in analysis.tags if tag != GUESSED]
                    guessed = [GUESSED] if GUESSED in analysis.tags else []
                    analyses.append(analysis._replace(tags=(*tags, added, *guessed)))
                    labels.append(label)
                    break
        return Word(analyses, labels, stem.keys) if analyses else None

    def ranked(self, form: str, case: Case) -> list[tuple[int, Analysis]]:
        """Each analysis with its rarity, the commonest first."""
        analyses, labels, keys = self.word(form, case)
        if len(analyses) == 1:
            return [(0, analyses[0])]
        values = rarities(self._rows, keys, labels, case)
        return sorted(zip(values, analyses, strict=True))

    def readings(self, form: str, case: Case = Case.UNTOLD) -> tuple[Reading, ...]:
        ranked = self.ranked(form, case)
        readings = [self.reading(form, analysis, case) for _, analysis in ranked]
        if len(ranked) == 1 or not self._rows:
            return tuple(readings)
        return tuple(
            Reading(lemma, (*tags, f"<rare:{rarity}>"), sub, trace)
            for (lemma, tags, sub, trace), (rarity, _) in zip(readings, ranked, strict=True)
        )

    def reading(self, form: str, analysis: Analysis, case: Case = Case.UNTOLD) -> Reading:
        """An analysis as a reading. That of a welded form has its source and its words."""
        reading = Reading(analysis.lemma, _tags(form, analysis), None, self._steps(analysis))
        words = split_unit(form)
        if len(words) == 1:
            return reading
        if analysis.source:
            reading = reading._replace(tags=(*reading.tags, source_note(analysis.source)))
        return reading.with_subreadings(self._members(words, analysis, case))

    def _steps(self, analysis: Analysis) -> tuple[Step, ...]:
        if not self._trace or not analysis.source:
            return ()
        file, _, line = analysis.source.rpartition(":")
        operation = "GUESS" if GUESSED in analysis.tags else "LEXICON"
        return (Step(operation, int(line), escape(file).replace("\\_", "_"), file),)

    def _members(self, words: list[str], unit: Analysis, case: Case) -> list[Reading]:
        """The commonest reading of each word, among those that suit its place in the unit."""
        members = []
        for number, word in enumerate(words):
            place = "first" if number == 0 else "last" if number == len(words) - 1 else "inner"
            rule = self._guesser.member_rule(unit.tags[0] if unit.tags else "", place)
            ranked = [each for _, each in self.ranked(word, _member_case(word, case, number))]
            suited = (each for each in ranked if rule and rule.admits(each.tags))
            chosen = next(suited, ranked[0])
            members.append(Reading(chosen.lemma, _tags(word, chosen)))
        return members


def _tags(form: str, analysis: Analysis) -> tuple[str, ...]:
    case_tags = _case_tags(form)
    if not case_tags:
        return analysis.tags
    rest = (tag for tag in analysis.tags[1:] if tag not in case_tags)
    return (*analysis.tags[:1], *case_tags, *rest)


def _member_case(word: str, unit_case: Case, number: int) -> Case:
    if unit_case is Case.UNTOLD:
        return unit_case
    if shape(word) <= Shape.SMALL:
        return Case.SMALL
    return Case.CAPITAL if unit_case is Case.FIRST and number else unit_case
