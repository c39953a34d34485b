"""Marks: how every notation says which cohorts form an MWE. See docs/marks.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, filterfalse
from operator import attrgetter
from typing import NamedTuple

from . import notes
from .memo import Memo
from .model import Cohort, Reading

NEXT = ">MW"
LATER = "*>MW"
PREVIOUS = "MW<"
EARLIER = "MW*<"
HEAD = "MW-HEAD"  # the head, where that is not the first member
LEAD = "MW-LEAD"  # the same, and the unit's form and lemma begin with it
MEMBER = "MW"  # on each word of a settled MWE, and on the joined unit
BARRED = "MW-NO"  # on a word that no later rule or entry may take

LINKS = frozenset((NEXT, LATER, PREVIOUS, EARLIER))
_MARKS = LINKS | {HEAD, LEAD}


class Expression(NamedTuple):
    """An MWE as positions in a list of cohorts."""

    members: tuple[int, ...]  # ascending
    head: int
    category: str = ""
    source: str = ""  # file:line
    lemma: str = ""  # escaped; empty to weld the members' lemmas
    head_first: bool = False
    loose: frozenset[int] = frozenset()  # adjacent members that are linked with starred marks

    def in_unit_order(self) -> tuple[int, ...]:
        if not self.head_first:
            return self.members
        return (self.head, *(member for member in self.members if member != self.head))


class Orphan(NamedTuple):
    """A mark without its partner."""

    position: int
    mark: str


def _marked_tags(cohorts: Sequence[Cohort], among: Iterable[int]) -> dict[int, tuple[str, ...]]:
    """By position, the tags of the first reading that has a link."""
    is_unmarked = LINKS.isdisjoint
    marked = [
        (at, reading)
        for at in among
        for reading in cohorts[at].readings
        if not is_unmarked(reading.tags)
    ]
    found: dict[int, tuple[str, ...]] = {}
    for at, reading in marked:
        if not is_unmarked(tags := reading.plain_tags):
            found.setdefault(at, _without_own_notes(tags) if reading.sub else tags)
    return found


def _without_own_notes(tags: tuple[str, ...]) -> tuple[str, ...]:
    """A premarked unit's notes end with its source. They say nothing of an MWE that takes it in."""
    for at, tag in enumerate(tags):
        if tag in _MARKS:
            break
        if notes.find_note([tag], notes.SOURCE):
            return tags[at + 1 :]
    return tags


def has_marks(cohorts: Iterable[Cohort]) -> bool:
    """A quick test, which a gloss that looks like a mark can pass too."""
    readings = chain.from_iterable(map(attrgetter("readings"), cohorts))
    return not all(map(LINKS.isdisjoint, map(attrgetter("tags"), readings)))


def has_link(cohort: Cohort) -> bool:
    """The same test for one cohort."""
    return has_marks((cohort,))


def marked_reading(cohort: Cohort) -> Reading:
    """The reading that stands for a cohort in its MWE."""
    if len(cohort.readings) == 1:
        return cohort.readings[0]
    marked = (reading for reading in cohort.readings if not LINKS.isdisjoint(reading.tags))
    return next(marked, cohort.readings[0] if cohort.readings else Reading(cohort.form))


def read_marks(
    cohorts: Sequence[Cohort], among: Iterable[int] | None = None
) -> tuple[list[Expression], list[Orphan]]:
    """The MWEs that the marks spell, and the marks that spell none.

    `among` are the only positions that can have marks, in order, if that is known.
    """
    tags_at = _marked_tags(cohorts, range(len(cohorts)) if among is None else among)
    if not tags_at:
        return [], []
    first_of: dict[int, int] = {}  # each marked position's first member
    waiting: dict[str | None, list[int]] = {}  # open LATER marks, innermost last
    answered = set()
    orphans = []
    for at, tags in tags_at.items():
        stack = waiting.setdefault(notes.find_note(tags, notes.GROUP), [])
        left = tags_at.get(at - 1, ())
        partner = None
        if (PREVIOUS in tags and left) or (EARLIER in tags and NEXT in left):
            partner = at - 1
            if stack and stack[-1] == partner:
                stack.pop()
        elif EARLIER in tags and stack:
            partner = stack.pop()
        if partner is not None:
            answered.add(partner)
        elif PREVIOUS in tags or EARLIER in tags:
            orphans.append(Orphan(at, PREVIOUS if PREVIOUS in tags else EARLIER))
        first_of[at] = at if partner is None else first_of[partner]
        if LATER in tags:
            stack.append(at)
    groups: dict[int, list[int]] = {}
    for at, tags in tags_at.items():
        groups.setdefault(first_of[at], []).append(at)
        if at not in answered and (NEXT in tags or LATER in tags):
            orphans.append(Orphan(at, NEXT if NEXT in tags else LATER))
    # Half an MWE is worse than none: a chain with a loose end is left whole.
    broken = {first_of[orphan.position] for orphan in orphans}
    found = [_expression(group, tags_at) for first, group in groups.items() if first not in broken]
    return found, sorted(orphans)


def _expression(members: list[int], tags_at: dict[int, tuple[str, ...]]) -> Expression:
    head = next((at for at in members if HEAD in tags_at[at] or LEAD in tags_at[at]), members[0])
    tags = [tag for at in (head, *members) for tag in tags_at[at]]
    return Expression(
        tuple(members),
        head,
        notes.find_note(tags, notes.CATEGORY) or "",
        notes.find_source(tags),
        notes.find_note(tags, notes.LEMMA) or "",
        LEAD in tags_at[head],
        frozenset(at for at in members if EARLIER in tags_at[at]),
    )


_IS_MARK: Memo[str, bool] = Memo(lambda tag: tag in _MARKS or notes.is_note(tag))


def without_marks(tags: Iterable[str]) -> tuple[str, ...]:
    """Tags without the marks and notes of an MWE."""
    return tuple(filterfalse(_IS_MARK.__getitem__, tags))


def own_tags(tags: Iterable[str]) -> tuple[str, ...]:
    """Tags without any sign of being in an MWE."""
    return tuple(tag for tag in without_marks(tags) if tag != MEMBER)


def write_marks(cohorts: Sequence[Cohort], expressions: Sequence[Expression]) -> list[Cohort]:
    """The cohorts with the marks of MWEs that share no member, on every reading."""
    result = list(cohorts)
    for at, tags in member_marks(expressions):
        result[at] = _WITH_MARKS[result[at], tags]
    return result


def member_marks(expressions: Sequence[Expression]) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each member's position and its marks."""
    crossing = _crossing(expressions) if len(expressions) > 1 else ()
    for expression in expressions:
        members = expression.members
        for index, at in enumerate(members):
            tags = [MEMBER]
            if index:
                tags.append(EARLIER if _is_starred(expression, index) else PREVIOUS)
            if index + 1 < len(members):
                tags.append(LATER if _is_starred(expression, index + 1) else NEXT)
            if crossing and expression in crossing:
                tags.append(notes.note(notes.GROUP, str(members[0] + 1)))
            if at == expression.head:
                tags += _head_tags(expression)
            yield at, tuple(tags)


def _is_starred(expression: Expression, index: int) -> bool:
    at = expression.members[index]
    return at in expression.loose or at != expression.members[index - 1] + 1


def _head_tags(expression: Expression) -> list[str]:
    tags = []
    if expression.head != expression.members[0]:
        tags.append(LEAD if expression.head_first else HEAD)
    if expression.category:
        tags.append(notes.note(notes.CATEGORY, expression.category))
    if expression.lemma:
        tags.append(notes.note(notes.LEMMA, expression.lemma))
    if expression.source:
        tags.append(notes.source_note(expression.source))
    return tags


def with_marks(cohort: Cohort, marks: tuple[str, ...]) -> Cohort:
    readings = []
    for reading in cohort.readings or (Reading(cohort.form),):
        readings.append(reading._replace(tags=own_tags(reading.tags) + marks))
    return cohort._replace(readings=tuple(dict.fromkeys(readings)))


_WITH_MARKS: Memo[tuple[Cohort, tuple[str, ...]], Cohort] = Memo(
    lambda key: with_marks(*key), limit=15_000
)


def _crossing(expressions: Sequence[Expression]) -> set[Expression]:
    """The MWEs that brackets alone could not pair."""
    crossing = set()
    still_open: list[Expression] = []
    for later in sorted(expressions, key=lambda each: each.members):
        first, last = later.members[0], later.members[-1]
        still_open = [each for each in still_open if each.members[-1] > first]
        for earlier in still_open:
            if any(first < at < last for at in earlier.members):
                crossing |= {earlier, later}
        still_open.append(later)
    return crossing
