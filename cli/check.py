"""`mweld check`."""

from __future__ import annotations

import click

from .options import output_option, target_option

_EXIT_PROBLEMS = 1


@click.command()
@target_option
@click.option("--inherited", is_flag=True, help="Also check the files that the target inherits.")
@output_option
def check(target: str | None, inherited: bool, output: str | None) -> None:
    """Run the examples beside rules and entries, and look for faults.

    The exit status is 0 if there is no problem, 1 if there is one, and 2 for an error.

    \b
    Example:
      mweld check --target my-rules
    """
    from ..cg_format.output import open_output
    from ..workbench.check.profile import Check, print_problems
    from ..workbench.terminal import Printer

    checked = Check(target, inherited)
    problems = checked.problems()
    with open_output(output) as file:
        print_problems(checked, problems, Printer(file))
    click.get_current_context().exit(_EXIT_PROBLEMS if problems else 0)


COMMANDS = [check]
