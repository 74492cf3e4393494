"""Typer builds a command from its signature, so the flags that commands share are spliced into that."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from mcdpp.analysis import FailureRates
from mcdpp.cli.flags.promise_flags import PROMISE_FLAGS
from mcdpp.cli.flags.rate_flags import RATE_FLAGS
from mcdpp.model import Promise

Command = Callable[..., None]

_FLAGS_OF_FIELDS: dict[Any, dict[str, Any]] = {Promise: PROMISE_FLAGS, FailureRates: RATE_FLAGS}


def keyword(name: str, annotation: object, default: object = None) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def with_inputs(
    command: Command, inputs: list[inspect.Parameter], read: Callable[[dict[str, Any]], object]
) -> Command:
    """`inputs` replace the command's first parameter, which gets what `read` makes of their values.

    A parameter that is a `Promise` or `FailureRates` becomes a flag for each field. `read` sees it too.
    """
    _, *own = inspect.signature(command).parameters.values()
    composed = {each.name: each.annotation for each in own if each.annotation in tuple(_FLAGS_OF_FIELDS)}

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        given = {each.name: values.pop(each.name) for each in inputs}
        for name, kind in composed.items():
            values[name] = kind(**{field.name: values.pop(field.name) for field in fields(kind)})
        command(read(given | {name: values[name] for name in composed}), **values)

    parameters = [
        *(each for each in inputs if each.kind != each.KEYWORD_ONLY),
        *(each for each in own if each.name not in composed),
        *(
            keyword(field.name, _FLAGS_OF_FIELDS[kind][field.name], field.default)
            for kind in composed.values()
            for field in fields(kind)
        ),
        *(each for each in inputs if each.kind == each.KEYWORD_ONLY),
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
