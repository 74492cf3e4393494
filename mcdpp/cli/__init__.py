"""The command line: one module per command. None of them imports the solver or Streamlit before it runs."""

import io
import sys

import typer

from mcdpp.cli import app, bounds, convert, inspect, solve
from mcdpp.cli.terminal import tell
from mcdpp.model import InputError

EXIT_BAD_INPUT = 2

commands = typer.Typer(
    help="Cheapest disjoint routes for the lines of a VPN, with proof.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
commands.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(app.app)
commands.command()(solve.solve)
commands.command()(bounds.bounds)
commands.command()(inspect.inspect)
commands.command()(convert.convert)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the user a result.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        commands(prog_name="mcdpp")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(EXIT_BAD_INPUT)
