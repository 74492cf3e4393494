"""What the user has changed about the reading of an upload, and its latest outcome."""

from dataclasses import dataclass, field
from typing import Any

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.model import InputError

# Another answer to one of these gives other columns, so what was said of columns and cells starts afresh.
_RESHAPING = ("encoding", "sheet", "header", "layer")
_OF_COLUMNS = ("source", "target", "cost", "columns", "node_columns", "corrections")
# These make other junctions, by whose numbers the closed gaps go.
_REDRAWING = ("snap", "without_layers", "crs", "duplicates")
_IN_SEVERAL_COLUMNS = (IGNORE, "srlg", "status", "via", "diversity_group", "diverse_from")


@dataclass
class Attempt:
    """It is kept in the session, since pages rerun on every click."""

    key: str
    inputs: object
    options: dict[str, Any] = field(default_factory=dict)
    """The keywords of `read_network` or `read_vpn`."""
    earlier_options: list[dict[str, Any]] = field(default_factory=list)
    assumptions: Assumptions | None = None
    """None until the files have been read with the current options."""
    read_for: object = None
    """What else that reading rests on, such as the network of a VPN."""
    value: Any = None
    error: InputError | None = None
    memory: dict[str, Any] = field(default_factory=dict)
    """What the picture of the reading keeps from one run to the next."""

    def set(self, option: str, value: object) -> None:
        """Read the files again with this option."""
        options = {k: v for k, v in self.options.items() if option not in _RESHAPING or k not in _OF_COLUMNS}
        if option in _REDRAWING:
            options.pop("close_gaps", None)
        if option == "cost":
            options["columns"] = {k: v for k, v in options.get("columns", {}).items() if v != "cost"}
        self._change(options | {option: value})

    def set_meaning(self, option: str, column: str, meaning: str) -> None:
        """Most meanings belong to one column, and leave the one that had them before."""
        shared = meaning in _IN_SEVERAL_COLUMNS or meaning.startswith("avoid_")
        before = self.options.get(option, {})
        meanings = {name: other for name, other in before.items() if shared or other != meaning}
        options = {
            k: v for k, v in self.options.items() if k != "cost" or (meaning != "cost" and v != column)
        }
        self._change(options | {option: meanings | {column: meaning}})

    def mend(self, mend: Mend, typed: str = "") -> None:
        value = typed if mend.value is None else mend.value
        if mend.option in ("columns", "node_columns"):
            self.set_meaning(mend.option, mend.key, value)
        else:
            self.set(
                mend.option, self.options.get(mend.option, {}) | {mend.key: value} if mend.key else value
            )

    def undo(self) -> None:
        if self.earlier_options:
            self.options, self.assumptions = self.earlier_options.pop(), None

    def _change(self, options: dict[str, Any]) -> None:
        self.earlier_options.append(self.options)
        self.options, self.assumptions = options, None
