"""MWEs as lexicographers write them: canonical forms, IDAREX expressions and pivot entries."""

from .definitions import Definitions
from .files import SUFFIXES
from .matcher import Entry, Matcher, check_line, load_matcher, read_definitions
from .reasons import Reason

__all__ = [
    "SUFFIXES",
    "Definitions",
    "Entry",
    "Matcher",
    "Reason",
    "check_line",
    "load_matcher",
    "read_definitions",
]
