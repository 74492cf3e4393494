"""What programs can rely on, as plain facts. A later release may add to them, but take none away.

To record a release, copy docs/api.md into a new folder here, and run this file with that folder as argument.
"""

import contextlib
import dataclasses
import inspect
import json
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from typer.main import get_command
from typer.testing import CliRunner

import mcdpp
import mcdpp.formats
from mcdpp.cli import commands
from mcdpp.paths import app_root


def declared_facts():
    public = {name: getattr(mcdpp, name) for name in mcdpp.__all__}
    public |= {f"formats.{name}": value for name, value in vars(mcdpp.formats).items() if "export_" in name}
    for name, value in public.items():
        yield from _class_facts(value) if inspect.isclass(value) else _call_facts(name, value)
    for name, command in get_command(commands).commands.items():
        yield f"mcdpp {name}"
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for place, argument in enumerate(arguments):
            yield f"mcdpp {name}: argument {place} is {argument.metavar}"
        for flag in command.params:
            if flag not in arguments:
                yield from (f"mcdpp {name} {spelling}={flag.default!r}" for spelling in flag.opts)
    yield from (f"page /{script.stem}" for script in (app_root() / "pages").glob("*.py"))


def _class_facts(kind):
    yield from (f"{kind.__name__}.{name}" for name in dir(kind) if not name.startswith("_"))
    if dataclasses.is_dataclass(kind):
        yield from _call_facts(kind.__name__, kind)
        yield from (f"{kind.__name__}.{field.name}" for field in dataclasses.fields(kind))
    for name, method in inspect.getmembers(kind, inspect.isfunction):
        if not name.startswith("_"):
            yield from _call_facts(f"{kind.__name__}.{name}", method)


def _call_facts(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = [
        each.name for each in parameters if each.default is each.empty and each.kind != each.VAR_KEYWORD
    ]
    yield f"{name} needs {', '.join(required) or 'nothing'}"
    for place, each in enumerate(parameters):
        if each.kind == each.POSITIONAL_OR_KEYWORD:
            yield f"{name}: argument {place} is {each.name}"
        if each.default is not each.empty:
            # A class may turn what it is not given into the value of its field.
            yield f"{name}({each.name}={'...' if inspect.isclass(function) else repr(each.default)})"


def output_facts(manual):
    """Runs the manual's commands, among the samples: their exit codes, keys of JSON and columns of CSV."""
    (script,) = re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)
    known = get_command(commands).commands
    for line in script.splitlines():
        _, name, *arguments = shlex.split(line)
        takes_json = any("--json" in flag.opts for flag in known[name].params)
        outcome = CliRunner().invoke(commands, [name, *arguments, *["--json"] * takes_json])
        yield f"{line}: exits with {outcome.exit_code}"
        if takes_json:
            yield from (f"mcdpp {name} --json: {key}" for key in _keys(json.loads(outcome.stdout)))
        if "--output" in arguments and (file := Path(arguments[arguments.index("--output") + 1])).match(
            "*.csv"
        ):
            columns = file.read_text(encoding="utf-8-sig").splitlines()[0].split(",")
            yield from (f"mcdpp {name} --output: column {at} is {each}" for at, each in enumerate(columns))


def _keys(value, above=""):
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield above + key
        for item in inner if isinstance(inner, list) else [inner]:
            yield from _keys(item, f"{above}{key}.")


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        samples = shutil.copytree(app_root() / "sample_networks", Path(scratch, "samples"))
        with contextlib.chdir(samples):
            facts = {*declared_facts(), *output_facts((folder / "api.md").read_text(encoding="utf-8"))}
    (folder / "surface.txt").write_text("\n".join(sorted(facts)) + "\n", encoding="utf-8")
