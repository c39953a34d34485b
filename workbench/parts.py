"""The grammars and entry matchers inside a pipeline's stages."""

from __future__ import annotations

from typing import cast

from ..engines.idioms import Matcher
from ..pipeline import Pipeline
from ..stages.mark import EntryStep, Mark


def mark_stage(pipeline: Pipeline) -> Mark | None:
    return cast(Mark, pipeline.stage("mark")) if "mark" in pipeline.stage_names else None


def matchers(pipeline: Pipeline) -> list[Matcher]:
    mark = mark_stage(pipeline)
    return [step.matcher for step in (mark.steps if mark else ()) if isinstance(step, EntryStep)]
