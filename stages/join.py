"""Marked cohorts → one cohort for each MWE, in its head's place."""

from ..cg_format.errors import log
from ..cg_format.escaping import decode
from ..cg_format.marks import Orphan, read_marks
from ..cg_format.model import Window
from ..cg_format.units import weld
from .settings import Settings, Stage

_CONTEXT_WORDS = 5


def _warn(window: Window, orphan: Orphan) -> None:
    at = orphan.position
    around = window.cohorts[max(0, at - _CONTEXT_WORDS) : at + _CONTEXT_WORDS + 1]
    log.warning(
        '%sthe mark %s on "%s" has no partner, so nothing is joined in: %s',
        f"{window.place}: " if window.place else "",
        orphan.mark,
        decode(window.cohorts[at].form),
        " ".join(decode(cohort.form) for cohort in around),
    )


def _join(window: Window) -> Window:
    expressions, orphans = read_marks(window.cohorts)
    for orphan in orphans:
        _warn(window, orphan)
    return window.with_cohorts(weld(window.cohorts, expressions)) if expressions else window


def build(settings: Settings) -> Stage:
    return lambda windows: list(map(_join, windows))
