"""The steps of glossing, on cohorts. Each leaves alone what it has already done."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ..cg_format import marks
from ..cg_format.escaping import WELD, decode, split_unit
from ..cg_format.glosses import GAP, NO_GLOSS, OR, UNKNOWN, as_tag, cut_at, with_gloss
from ..cg_format.memo import Memo
from ..cg_format.model import Cohort, Reading, Step
from ..cg_format.units import SPLIT, unit_lemma
from .glossary import Glossary

# The function tags that say where an object ends.
_OBJECT_HEADS = frozenset(("%OBJ", "%I-OBJ", "%<P"))
_BEFORE_HEAD = frozenset(("%DN>", "%A>", "%QN>", "%AD-A>", "GENMARK", "HYPHEN", "QUOTE"))
_AFTER_HEAD = frozenset(("%<NOM", "%CC"))
_CLAUSE_START = "CLB"


class Glosser:
    """Adds glosses. A word with one of the tags `copied` and no entry is its own gloss."""

    def __init__(self, glossary: Glossary, copied: Collection[str], trace: bool) -> None:
        self._glossary = glossary
        self._copied = frozenset(copied)
        self._trace = trace
        self._units = Memo(self._gloss_unit)
        self._words = Memo(self._gloss_word)

    def gloss_units(self, cohorts: list[Cohort]) -> list[Cohort]:
        """Glosses on welded units and, before `join`, on the heads of marked ones."""
        result = list(cohorts)
        for expression in marks.read_marks(cohorts)[0]:
            members = [cohorts[at] for at in expression.in_unit_order()]
            form = WELD.join(member.form for member in members)
            lemmas = [marks.marked_reading(member).lemma for member in members]
            names = unit_lemma(cohorts, expression), WELD.join(lemmas), form
            head = cohorts[expression.head]
            readings = (self._glossed(reading, names, form) for reading in head.readings)
            result[expression.head] = head._replace(readings=tuple(readings))
        return list(map(self._units.__getitem__, result))

    def gloss_words(self, cohorts: list[Cohort]) -> list[Cohort]:
        """Glosses on all the rest, but not on the members of an MWE."""
        result = list(map(self._words.__getitem__, cohorts))
        for expression in marks.read_marks(cohorts)[0]:
            for at in expression.members:
                result[at] = cohorts[at]
        return result

    def _gloss_unit(self, cohort: Cohort) -> Cohort:
        is_unit = len(split_unit(cohort.form)) > 1
        is_member = not marks.LINKS.isdisjoint(marks.marked_reading(cohort).plain_tags)
        return self._words[cohort] if is_unit and not is_member else cohort

    def _gloss_word(self, cohort: Cohort) -> Cohort:
        readings = []
        for reading in cohort.readings or (Reading(cohort.form),):
            lemmas = WELD.join(word.lemma for word in reading.subreadings())
            names = reading.lemma, lemmas, cohort.form
            readings.append(self._glossed(reading, names, cohort.form))
        return cohort._replace(readings=tuple(readings))

    def _glossed(self, reading: Reading, names: Sequence[str], form: str) -> Reading:
        if reading.gloss is not None:
            return reading
        for name in filter(None, names):
            if gloss := self._glossary.lookup(decode(name), reading.tags):
                if self._trace:
                    step = Step("GLOSS", gloss.line, file=gloss.file)
                    reading = reading._replace(trace=(*reading.trace, step))
                return with_gloss(reading, gloss.words)
        words = [decode(word) for word in split_unit(form)]
        has_letters = any(char.isalpha() for word in words for char in word)
        if all(words) and not (has_letters and self._copied.isdisjoint(reading.tags)):
            # A lone comma divides no alternatives, so it needs no escape.
            return with_gloss(reading, words if words == [OR] else map(as_tag, words))
        return with_gloss(reading, (NO_GLOSS, UNKNOWN))


def _alternatives(reading: Reading) -> Iterator[Reading]:
    parts = cut_at((reading.gloss or "").split(), OR)
    if len(parts) == 1 or not any(parts):
        yield reading
    else:
        yield from (with_gloss(reading, part) for part in parts if part)


def cascaded(cohort: Cohort) -> Cohort:
    """One reading for each alternative of a gloss."""
    readings = (each for reading in cohort.readings for each in _alternatives(reading))
    return cohort._replace(readings=tuple(dict.fromkeys(readings)))


def first_only(cohort: Cohort, trace: bool) -> Cohort:
    """Of the glossed readings that the rules have left, the first."""
    if len(cohort.readings) < 2 or cohort.readings[0].gloss is None:
        return cohort
    removed = cohort.removed + cohort.readings[1:] if trace else cohort.removed
    return cohort._replace(readings=cohort.readings[:1], removed=removed)


def _halves(cohort: Cohort) -> tuple[Cohort, Cohort] | None:
    words = (cohort.readings[0].gloss or "").split() if len(cohort.readings) == 1 else []
    if GAP not in words[1:-1]:
        return None
    cut = words.index(GAP, 1)
    rest = words[cut + 1 :]
    second = Cohort(" ".join(rest), (with_gloss(Reading(" ".join(rest), ("X", SPLIT)), rest),))
    return cohort._replace(readings=(with_gloss(cohort.readings[0], words[:cut]),)), second


_HALVES = Memo(_halves)


def _object_end(cohorts: Sequence[Cohort], verb: int) -> int:
    """The last word of the objects that follow a word, or that word itself."""
    end = verb
    for at in range(verb + 1, len(cohorts)):
        tags = marks.marked_reading(cohorts[at]).plain_tags
        if _CLAUSE_START in tags:
            break
        if not _OBJECT_HEADS.isdisjoint(tags):
            end = at
        elif _BEFORE_HEAD.isdisjoint(tags) and (end == verb or _AFTER_HEAD.isdisjoint(tags)):
            break
    return end


def split_glosses(cohorts: list[Cohort]) -> list[Cohort]:
    """What follows `||` as a cohort of its own, after the object."""
    halves = list(map(_HALVES.__getitem__, cohorts))
    if not any(halves):
        return cohorts
    result = []
    waiting: list[Cohort] = []  # innermost last
    end = -1
    for at, (cohort, pair) in enumerate(zip(cohorts, halves, strict=True)):
        result.append(pair[0] if pair else cohort)
        if pair:
            waiting.append(pair[1])
            end = end if at <= end else _object_end(cohorts, at)
        if at == end:
            result += reversed(waiting)
            waiting.clear()
    return result
