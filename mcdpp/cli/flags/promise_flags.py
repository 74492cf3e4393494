"""The flags that make up a promise, one for each of its fields."""

from typing import Annotated

import typer

from mcdpp.model import Disjoint

PROMISE_FLAGS = {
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
