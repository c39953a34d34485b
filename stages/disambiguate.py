"""Cohorts → cohorts with one reading each."""

from .grammars import GrammarStage
from .settings import Settings, Stage


def build(settings: Settings) -> Stage:
    return GrammarStage(settings, "disambiguate")
