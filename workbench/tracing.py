"""Running a pipeline a stage at a time, and telling which rules each stage applied."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

from ..cg_format.model import Window
from ..cg_format.reading import Piece
from ..pipeline import Pipeline

Item = TypeVar("Item")

_BATCH_SENTENCES = 2000


def batches(sentences: Iterable[Item]) -> Iterator[list[Item]]:
    rest = iter(sentences)
    while batch := list(islice(rest, _BATCH_SENTENCES)):
        yield batch


def given_words(pipeline: Pipeline, sentences: Iterable[Sequence[str]]) -> list[Window]:
    """Sentences whose tokens are fixed, read just as `--from conllu` reads them."""
    blocks = (
        "".join(f"{number}\t{form}" + "\t_" * 8 + "\n" for number, form in enumerate(forms, 1))
        for forms in sentences
    )
    return pipeline.reader("conllu").parse(Piece("\n".join(blocks)))
