"""`mweld run`, and each stage as a filter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

from ..cg_format.formats import READERS, WRITERS
from .options import encoding_option, output_option, target_option

if TYPE_CHECKING:
    from ..conversion import Conversion

# Each stage's input formats, its default first; what it does; and the pipe that leads up to it.
_STAGES = {
    "tokenize": (
        ("text", "lines", "conllu", "cupt"),
        "Split text into sentences and tokens.",
        "echo 'The Prime Minister spoke.' |",
    ),
    "premark": (
        ("tokens",),
        "Weld what is an MWE in every context.",
        "mweld tokenize story.txt |",
    ),
    "analyse": (
        ("tokens",),
        "Give each token all its readings.",
        "mweld tokenize story.txt | mweld premark |",
    ),
    "disambiguate": (
        ("cohort",),
        "Leave each word one reading.",
        "mweld run --until analyse story.txt |",
    ),
    "syntax": (
        ("cohort",),
        "Restore letter case and tag syntactic functions.",
        "mweld run --until disambiguate story.txt |",
    ),
    "mark": (
        ("cohort",),
        "Tag the heads and members of MWEs.",
        "mweld run --until syntax story.txt |",
    ),
    "join": (
        ("cohort",),
        "Weld the marked words into units.",
        "mweld run --until mark story.txt |",
    ),
    "gloss": (
        ("cohort",),
        "Gloss words and units in a target language.",
        "mweld run --target fin --until join story.txt |",
    ),
}


def _options(input_formats: Sequence[str]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    options = (
        click.argument("files", nargs=-1, type=click.Path(allow_dash=True), metavar="[FILE]..."),
        target_option,
        click.option(
            "--from",
            "input_format",
            type=click.Choice(input_formats),
            default=input_formats[0],
            show_default=True,
            help="The input's format.",
        ),
        click.option(
            "--to",
            "output_format",
            type=click.Choice(list(WRITERS)),
            help="The output's format.  [default: cohort; before analyse, tokens]",
        ),
        click.option("--trace", is_flag=True, help="Show the rules that touched each reading."),
        click.option(
            "--jobs",
            "-j",
            type=click.IntRange(1, 256),
            default=1,
            metavar="N",
            help="Work in N processes. The output is the same.",
        ),
        encoding_option,
        output_option,
    )

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def convert(
    conversion: Conversion,
    files: Sequence[str],
    jobs: int,
    encoding: str | None,
    output: str | None,
) -> None:
    from contextlib import ExitStack, closing

    from ..cg_format.output import open_output
    from .progress import with_progress

    pieces = conversion.pieces(files or ["-"], encoding)
    with ExitStack() as stack:
        if jobs > 1:
            from ..workers import map_in_workers

            batches = map_in_workers(conversion, pieces, jobs)
        else:
            batches = (conversion(piece) for piece in pieces)
        stack.enter_context(closing(batches))
        file = stack.enter_context(open_output(output))
        shown = stack.enter_context(closing(with_progress(batches, file.isatty())))
        for text in conversion.writer.frame(shown):
            file.write(text)
            file.flush()


_list_option = click.option(
    "--list",
    "lists",
    multiple=True,
    type=click.Path(dir_okay=False),
    help="A file of your own MWEs to premark. In a pipe, give it to premark and analyse.",
)


@click.command()
@_options(list(READERS))
@_list_option
@click.option("--until", type=click.Choice(list(_STAGES)), help="Stop after this stage.")
def run(
    target: str | None,
    input_format: str,
    output_format: str | None,
    until: str | None,
    trace: bool,
    lists: Sequence[str],
    **rest: Any,
) -> None:
    """Run every stage, in one process.

    \b
    Example:
      echo 'They had to bail them out.' | mweld run --to text
      mweld run --from conllu --to cupt corpus.conllu -o corpus.cupt
    """
    from ..conversion import Conversion
    from ..pipeline import Pipeline

    pipeline = Pipeline(target, until=until, trace=trace, lists=lists)
    convert(Conversion(pipeline, input_format, output_format), **rest)


def _stage_command(name: str) -> click.Command:
    input_formats, summary, lead = _STAGES[name]
    example = f"{lead} mweld {name}" + (" --target fin" if name == "gloss" else "")

    @click.command(name, help=f"{summary}\n\n\b\nExample:\n  {example}")
    @_options(input_formats)
    def command(
        target: str | None,
        input_format: str,
        output_format: str | None,
        trace: bool,
        step: str | None = None,
        **rest: Any,
    ) -> None:
        from ..conversion import Conversion
        from ..pipeline import Pipeline

        pipeline = Pipeline(target, trace=trace, lists=rest.pop("lists", ()))
        if step is None:
            convert(Conversion(pipeline, input_format, output_format, [name]), **rest)
        else:
            from ..workbench.gloss_steps import StepConversion

            convert(StepConversion(pipeline, input_format, output_format, step), **rest)

    if name == "gloss":
        steps = click.Choice(("units", "words", "cascade", "select", "split"))
        click.option("--step", type=steps, help="Stop after this step.")(command)
    return _list_option(command) if name in ("premark", "analyse") else command


COMMANDS = [run, *map(_stage_command, _STAGES)]
