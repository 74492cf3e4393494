"""The command line: one module per command. None of them imports the solver or Streamlit before it runs."""

import atexit
import gc
import io
import sys

import typer

from mcdpp.cli import (
    app,
    audit,
    availability,
    batch,
    bounds,
    convert,
    cost_by_cap,
    failures,
    inspect,
    least_shared,
    offer,
    report,
    solve,
    what_if,
)
from mcdpp.cli.exits import EXIT_BAD_INPUT
from mcdpp.cli.terminal import tell
from mcdpp.formats.parsing.faults import FileError
from mcdpp.model import InputError

commands = typer.Typer(
    help="Cheapest disjoint routes for the lines of a VPN, with proof.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
commands.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(app.app)
commands.command()(solve.solve)
commands.command()(bounds.bounds)
commands.command()(cost_by_cap.cost_by_cap)
commands.command()(least_shared.least_shared)
commands.command()(failures.failures)
commands.command()(availability.availability)
commands.command()(audit.audit)
commands.command()(what_if.what_if)
commands.command()(batch.batch)
commands.command()(report.report)
commands.command()(offer.offer)
commands.command()(inspect.inspect)
commands.command()(convert.convert)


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
