"""What writers share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from .model import Window
from .tagset import Tagset
from .words import SentenceBuilder

if TYPE_CHECKING:
    from .columns import Columns


class Writer(ABC):
    def __init__(self, tagset: Tagset) -> None:
        self.sentence = SentenceBuilder(tagset)

    @abstractmethod
    def render(self, window: Window) -> str:
        """One sentence that has cohorts. This may run in any worker, so it keeps no state."""

    def render_all(self, windows: Iterable[Window]) -> list[str]:
        return [self.render(window) for window in windows if window.cohorts]

    def render_columns(self, columns: Columns) -> list[str]:
        return self.render_all(columns.windows())

    def frame(self, batches: Iterable[list[str]]) -> Iterator[str]:
        """The whole output, a batch at a time, with what stands before, between and after."""
        return map("".join, batches)
