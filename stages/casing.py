"""What a word's capitals say, given the rest of its sentence."""

from collections.abc import Sequence
from enum import IntEnum

from ..cg_format.escaping import decode
from ..cg_format.memo import Memo
from ..engines.frequencies import Case

# A heading leaves its short function words in small letters.
_MOST_SMALL_WORDS_IN_A_TITLE = 1 / 3


class Shape(IntEnum):
    NO_LETTERS = 0
    SMALL = 1
    ONE_CAPITAL = 2  # a single letter, which says little of its sentence
    CAPITAL = 3
    CAPITALS = 4


def shape(form: str) -> Shape:
    word = decode(form) if "*" in form or "\\" in form else form
    if word.islower():
        return Shape.SMALL
    if word.isupper():
        return Shape.ONE_CAPITAL if len(word) == 1 else Shape.CAPITALS
    return Shape.NO_LETTERS if word == word.lower() else Shape.CAPITAL


_SHAPES = Memo(shape, 30_000)
_PLAIN = (Case.SMALL, Case.SMALL, Case.CAPITAL, Case.CAPITAL, Case.CAPITALS)
_IN_TITLE = (Case.SMALL, Case.SMALL, Case.TITLE, Case.TITLE, Case.CAPITALS)


def cases(forms: Sequence[str]) -> list[Case]:
    """The case of each word of a sentence."""
    shapes = list(map(_SHAPES.__getitem__, forms))
    small, capital = shapes.count(Shape.SMALL), shapes.count(Shape.CAPITAL)
    capitals = shapes.count(Shape.CAPITALS)
    is_shouted = capitals > 1 and not small
    is_whispered = not capitals and Shape.ONE_CAPITAL not in shapes[:1]
    if not capital and (is_shouted or is_whispered):
        return [Case.UNTOLD] * len(forms)
    words = small + capital + capitals
    is_title = capital > 1 and small <= words * _MOST_SMALL_WORDS_IN_A_TITLE
    by_shape = _IN_TITLE if is_title else _PLAIN
    found = list(map(by_shape.__getitem__, shapes))
    first = next((place for place, each in enumerate(shapes) if each), 0)
    if found[first] is Case.CAPITAL:
        found[first] = Case.FIRST
    return found
