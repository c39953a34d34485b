"""Cohorts → cohorts with the marks of their MWEs. Steps run in order; the first to ask wins."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from ..cg_format.decoding import display_name, file_suffix
from ..cg_format.errors import MweldError
from ..cg_format.marks import LINKS, has_marks
from ..cg_format.model import Cohort, Window
from ..cg_format.sources import ENTRY_SUFFIXES
from ..cg_format.tagset import load_tagset
from ..engines.cg import Grammar
from ..engines.marking import Decision, Marking, MweFilter, blamed_expressions, without_trace
from .settings import Settings

if TYPE_CHECKING:
    from ..cg_format.columns import Columns
    from ..engines.column_marking import ColumnMarking


class GrammarStep:
    def __init__(self, path: Path, trace: bool) -> None:
        self.paths = (path,)
        self.grammar = Grammar.from_file(path, straighten=True)
        self._trace = trace

    def __call__(self, markings: list[Marking]) -> None:
        before = [marking.cohorts for marking in markings]
        if self._trace:
            # A full trace does not say which of its rules added a mark.
            plain = [list(map(without_trace, cohorts)) for cohorts in before]
            blamed = self.grammar.apply_windows(plain, blame=LINKS)
            after = self.grammar.apply_windows(before, trace=True)
        else:
            blamed = after = self.grammar.apply_windows(before, blame=LINKS)
        for marking, cohorts, evidence in zip(markings, after, blamed, strict=True):
            if len(cohorts) != len(marking.cohorts):
                raise self._reshaped()
            marking.cohorts = cohorts
            if has_marks(evidence):
                marking.settle(blamed_expressions(evidence))

    def on_columns(self, marking: ColumnMarking) -> None:
        after = self.grammar.apply_columns(marking.columns, blame=LINKS)
        if (after.bounds != marking.columns.bounds).any():
            raise self._reshaped()
        marking.columns = after
        marking.settle(marking.marked())

    def _reshaped(self) -> MweldError:
        hint = "add and remove cohorts in a grammar of `prepare`"
        name = display_name(self.paths[0])
        return MweldError("a mark grammar changed the number of cohorts", name, hint=hint)


class EntryStep:
    def __init__(self, paths: Sequence[Path], definitions: Sequence[Path]) -> None:
        from ..engines.idioms import load_matcher

        self.paths = tuple(paths)
        self.matcher = load_matcher(paths, definitions=definitions)

    def __call__(self, markings: list[Marking]) -> None:
        for marking in markings:
            marking.settle(self.matcher.find(marking.cohorts))

    def on_columns(self, marking: ColumnMarking) -> None:
        marking.settle(self.matcher.find_in_columns(marking.columns))


def _steps(settings: Settings) -> Iterator[GrammarStep | EntryStep]:
    def holds_entries(path: Path) -> bool:
        return file_suffix(path) in ENTRY_SUFFIXES

    for are_entries, paths in groupby(settings.files("mark", "rules"), holds_entries):
        if are_entries:
            yield EntryStep(list(paths), settings.files("mark", "definitions"))
        else:
            yield from (GrammarStep(path, settings.trace) for path in paths)


class Mark:
    def __init__(self, settings: Settings) -> None:
        self.prepare = [
            Grammar.from_file(path, straighten=True) for path in settings.files("mark", "prepare")
        ]
        self.steps = list(_steps(settings))
        self.filter = MweFilter(
            settings.words("mark", "veto"),
            settings.words("mark", "keep"),
            load_tagset(settings.tagset),
        )
        self._trace = settings.trace

    def __call__(self, windows: list[Window]) -> list[Window]:
        marked = (marking.finish(self.filter, self._trace) for marking in self._run(windows))
        return list(map(Window.with_cohorts, windows, marked))

    def on_columns(self, columns: Columns) -> Columns:
        from ..engines.column_marking import ColumnMarking

        for grammar in self.prepare:
            columns = grammar.apply_columns(columns)
        marking = ColumnMarking(columns, self.filter)
        marking.settle(marking.marked())
        for step in self.steps:
            step.on_columns(marking)
        return marking.finish()

    def decisions(self, window: Window) -> list[Decision]:
        """Each MWE that a step proposed for a sentence, and what became of it."""
        (marking,) = self._run([window])
        marking.finish(self.filter, self._trace)
        return marking.decisions

    def start(self, windows: list[Window]) -> list[Marking]:
        """The sentences as the first step sees them."""
        sentences: Sequence[list[Cohort]] = [window.cohorts for window in windows]
        for grammar in self.prepare:
            sentences = grammar.apply_windows(sentences, trace=self._trace)
        markings = [Marking(list(cohorts)) for cohorts in sentences]
        for marking in markings:
            if has_marks(marking.cohorts):  # as by `mweld match`
                marking.settle(blamed_expressions(marking.cohorts))
        return markings

    def _run(self, windows: list[Window]) -> list[Marking]:
        markings = self.start(windows)
        for step in self.steps:
            step(markings)
        return markings


build = Mark
