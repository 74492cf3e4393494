"""The flags that make up a promise, one for each of its fields."""

import inspect
from dataclasses import fields
from typing import Annotated

import typer

from mcdpp.model import Disjoint, Promise

_FLAGS = {
    "disjoint": Annotated[
        Disjoint, typer.Option(help="Diverse lines share no link (edge), or no node either (node).")
    ],
    "srlg": Annotated[bool, typer.Option("--srlg", help="Diverse lines touch no risk group in common.")],
    "at_most": Annotated[
        int | None, typer.Option(metavar="K", help="One failure takes down at most K lines in all.")
    ],
    "separation": Annotated[
        float | None, typer.Option(metavar="METRES", help="Diverse lines stay this far apart on the ground.")
    ],
    "site_radius": Annotated[
        float, typer.Option(metavar="METRES", help="But not this near to a site where both end.")
    ],
}

PROMISE_PARAMETERS = [
    inspect.Parameter(
        field.name, inspect.Parameter.KEYWORD_ONLY, default=field.default, annotation=_FLAGS[field.name]
    )
    for field in fields(Promise)
]
