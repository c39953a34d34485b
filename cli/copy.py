"""`mweld target copy`."""

import shlex
from pathlib import Path

import click


@click.command()
@click.argument("name")
@click.argument("folder", type=click.Path(path_type=Path))
def copy(name: str, folder: Path) -> None:
    """Copy the rules and lexicon of the shipped target NAME into a new FOLDER, to edit them.

    \b
    Example:
      mweld target copy eng my-rules
    """
    from ..workbench.copying import copy_rules
    from ..workbench.targets import option_value

    copy_rules(name, folder)
    click.echo(f"Wrote {folder}. Use it with --target {shlex.quote(option_value(folder))}")
