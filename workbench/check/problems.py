"""What a check finds."""

from typing import NamedTuple


class Problem(NamedTuple):
    source: str  # file:line
    kind: str
    message: str
    details: tuple[str, ...] = ()
    other: str = ""  # the file:line that it clashes with
