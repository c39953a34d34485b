"""A matcher as a filter, over cohorts or token lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ...cg_format.cohort_stream import CohortReader, CohortWriter
from ...cg_format.marks import read_marks, write_marks
from ...cg_format.model import Window
from ...cg_format.tagset import load_tagset
from ...cg_format.token_lines import TokenReader
from .matcher import Matcher

# Token lines escape both `"` and `<`.
_COHORT_SIGN = re.compile(r'(?:^|[\r\n])(?:"<|<s[ >]|<STREAMCMD:)')
_WORD_LINE = re.compile(r"(?:^|[\r\n])[^\S\r\n]*[^\s<#]")


def marked_stream(matcher: Matcher, chunks: Iterator[str], name: str) -> Iterator[str]:
    """The stream as cohorts with marks, a batch at a time."""
    head = []
    for chunk in chunks:
        head.append(chunk)
        if _WORD_LINE.search(chunk) or len(head) > 1000:
            break
    reader = CohortReader() if any(map(_COHORT_SIGN.search, head)) else TokenReader()
    writer = CohortWriter(load_tagset(None))
    for piece in reader.pieces(chain(head, chunks), name):
        yield "".join(writer.render(_marked(matcher, window)) for window in reader.parse(piece))


def _marked(matcher: Matcher, window: Window) -> Window:
    found = matcher.find(window.cohorts)
    if not found:
        return window
    # Marks already there are written again, since a new MWE may cross them.
    earlier, _ = read_marks(window.cohorts)
    return window.with_cohorts(write_marks(window.cohorts, earlier + found))
