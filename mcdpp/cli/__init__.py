"""The command line: one module per command. None of them imports the solver or Streamlit before it runs."""

import atexit
import gc
import io
import sys

import typer

from mcdpp.cli.output.exits import EXIT_BAD_INPUT
from mcdpp.cli.output.terminal import tell
from mcdpp.cli.running import one_stop_for_all_steps
from mcdpp.cli.subcommands import (
    app_command,
    audit_command,
    availability_command,
    batch_command,
    bounds_command,
    convert_command,
    cost_by_cap_command,
    failures_command,
    inspect_command,
    least_shared_command,
    offer_command,
    report_command,
    solve_command,
    what_if_command,
)
from mcdpp.formats.parsing.faults import FileError
from mcdpp.model import InputError

commands = typer.Typer(
    help="Cheapest disjoint routes for the lines of a VPN, with proof.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
commands.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(app_command.app)
commands.command()(solve_command.solve)
commands.command()(bounds_command.bounds)
commands.command()(cost_by_cap_command.cost_by_cap)
commands.command()(least_shared_command.least_shared)
commands.command()(failures_command.failures)
commands.command()(availability_command.availability)
commands.command()(audit_command.audit)
commands.command()(what_if_command.what_if)
commands.command()(batch_command.batch)
commands.command()(report_command.report)
commands.command()(offer_command.offer)
commands.command()(inspect_command.inspect)
commands.command()(convert_command.convert)


@commands.callback()
def _before_each_command(context: typer.Context) -> None:
    context.with_resource(one_stop_for_all_steps())


def main() -> None:
    # Numba loads a great many objects that all stay, and searching them for garbage would slow a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the user a result.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        commands(prog_name="mcdpp")
    except InputError as error:
        faults = error.faults if isinstance(error, FileError) else [error]
        messages = [fault.message if isinstance(fault, FileError) else str(fault) for fault in faults]
        for message in messages:
            tell(f"Error: {message}")
        if messages[1:]:
            # Scripts read the last line, and a long list scrolls the first fault away.
            tell(f"{len(messages):,} faults. The first: {messages[0]}")
        sys.exit(EXIT_BAD_INPUT)
