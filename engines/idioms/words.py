"""Cohorts as entries see them: in small letters, and with the smaller words inside them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...cg_format import marks
from ...cg_format.decoding import clean, straighten_apostrophes
from ...cg_format.escaping import fold_case, split_unit
from ...cg_format.model import Cohort, Reading

Tags = tuple[str, ...]

# A place in a sentence is a cohort's index, shifted left, plus the number of a part inside it.
PART_BITS = 5
STEP = 1 << PART_BITS
MAX_PARTS = STEP - 1

_TAKEN = marks.LINKS | {marks.MEMBER, marks.BARRED}


@dataclass
class Spelling:
    """Where a language's words may be cut. Entries and text are cut alike, so they always agree."""

    suffixes: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()
    separators: tuple[str, ...] = ()
    whole: dict[str, tuple[str, ...]] = field(default_factory=dict)
    alike: dict[str, str] = field(default_factory=dict)

    def key(self, piece: str) -> str:
        return self.alike.get(piece, piece)

    def is_simple(self, word: str) -> bool:
        """A quick test that most words pass: there is nothing to cut."""
        return word.isalnum() and not (
            word in self.whole or word.endswith(self.suffixes) or word.startswith(self.prefixes)
        )

    def pieces(self, word: str) -> list[str]:
        """The parts of a folded word, which spell it again when joined."""
        if self.is_simple(word):
            return [word]
        pieces = [word]
        for separator in self.separators:
            if separator in word and word.strip(separator):
                pieces = [part for piece in pieces for part in _cut(piece, separator)]
        if len(pieces) == 1:
            return self._without_clitics(word)
        return [part for piece in pieces for part in self._without_clitics(piece)]

    def _without_clitics(self, word: str) -> list[str]:
        before: list[str] = []
        after: list[str] = []
        while word.endswith(self.suffixes) and word not in self.suffixes and len(after) < STEP:
            after.append(max(filter(word.endswith, self.suffixes), key=len))
            word = word.removesuffix(after[-1])
        while word.startswith(self.prefixes) and word not in self.prefixes and len(before) < STEP:
            before.append(max(filter(word.startswith, self.prefixes), key=len))
            word = word.removeprefix(before[-1])
        return [*before, *self.whole.get(word, (word,)), *reversed(after)]


def _cut(word: str, separator: str) -> list[str]:
    return [part for piece in word.split(separator) for part in (separator, piece) if part][1:]


def folded(form: str) -> str:
    """An escaped form or lemma, without what matching ignores."""
    if not form.isascii():
        form = straighten_apostrophes(clean(form))
    return fold_case(form) if "*" in form else form.lower()


class Token:
    """A cohort, or a part of one: a word of a welded unit, a clitic, a side of a hyphen."""

    __slots__ = ("form", "keys", "parts", "readings", "taken")

    def __init__(self, form: str, readings: Sequence[tuple[str, Tags]], taken: bool) -> None:
        self.form = form
        self.readings = tuple(readings) or ((form, ()),)
        self.taken = taken
        self.parts: Sequence[Token] = ()
        self.keys: tuple[str, ...] = (form,)  # all that it can be looked up by, parts included
        if len(readings) > 1 or self.readings[0][0] != form:
            self.keys = tuple({form: None} | dict(readings))


def token_of(cohort: Cohort, spelling: Spelling) -> Token:
    form = folded(cohort.form)
    readings = []
    taken = False
    for reading in cohort.readings:
        readings.append(analysis := _analysis(reading, cohort.static, spelling))
        taken = taken or not _TAKEN.isdisjoint(analysis[1])
    token = Token(spelling.key(form), readings, taken)
    if spelling.is_simple(form):
        return token
    parts = []
    words = split_unit(form)
    for number, word in enumerate(words[:STEP]):
        if len(words) > 1:
            readings = _readings_in_unit(cohort, number, len(words), spelling)
        parts += _parts(word, readings, taken, spelling)
    if 1 < len(parts) <= MAX_PARTS:
        token.parts = parts
        token.keys = tuple(dict.fromkeys(key for each in (token, *parts) for key in each.keys))
    return token


def _analysis(reading: Reading, static: Tags, spelling: Spelling) -> tuple[str, Tags]:
    tags = reading.plain_tags if "{" in reading.tags else reading.tags
    return spelling.key(folded(reading.lemma)), tags + static


def _readings_in_unit(
    unit: Cohort, number: int, length: int, spelling: Spelling
) -> list[tuple[str, Tags]]:
    readings = []
    for reading in unit.readings:
        if len(words := reading.subreadings()) == length:
            readings.append(_analysis(words[number], (), spelling))
        elif len(lemmas := split_unit(folded(reading.lemma))) == length:
            readings.append((spelling.key(lemmas[number]), ()))
    return readings


def _parts(
    word: str, readings: Sequence[tuple[str, Tags]], taken: bool, spelling: Spelling
) -> list[Token]:
    pieces = spelling.pieces(word)[:STEP]
    parts = []
    for number, piece in enumerate(pieces):
        own = []
        for lemma, tags in readings:
            # A lemma has no clitic, so its pieces may run out first.
            lemmas = spelling.pieces(lemma) if len(pieces) > 1 else [lemma]
            own.append((spelling.key(lemmas[number] if number < len(lemmas) else piece), tags))
        parts.append(Token(spelling.key(piece), own, taken))
    return parts
