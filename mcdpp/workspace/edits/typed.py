"""What a planner types or pastes, read by the rules that hold in files."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

from mcdpp.formats.build.risk_groups import unified_names
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.values.cells import is_placeholder, split_groups, split_names
from mcdpp.formats.parsing.values.numbers import coordinate, read_column
from mcdpp.formats.parsing.values.units import LATENCY, LENGTH, Measure, parse_bandwidth, read_measures
from mcdpp.model import InputError, Network


def typed_number(text: str, what: str) -> float:
    """Either decimal mark will do. Only 1,250 could mean both, and means what it does on these screens."""
    (number,) = read_column(what, [text], "", Assumptions())
    if number is None or not math.isfinite(number):
        raise InputError(f"The {what} '{text[:60]}' is not a number like 1234.5 or 1234,5.")
    return number


def typed_metres(text: str, what: str) -> float:
    """'30', '30 m' or '1.5 km'."""
    text = text.strip().lower()
    unit = "km" if text.endswith("km") else "m"
    return typed_number(text.removesuffix(unit).strip() or text, what) * (1000 if unit == "km" else 1)


def typed_whole_number(text: str, what: str) -> int:
    if not (number := typed_number(text, what)).is_integer():
        raise InputError(f"The {what} is a whole number, and {text[:60]} is not.")
    return int(number)


def typed_risk_groups(texts: Sequence[str], known: Iterable[str]) -> list[tuple[str, ...]]:
    """The groups in each text. Another spelling of a known group, or of one typed before, is that group."""
    stated = list(map(split_groups, texts))
    meant = unified_names(list(dict.fromkeys(chain(known, *stated))), Assumptions())
    return [tuple(dict.fromkeys(group for name in names for group in meant[name])) for names in stated]


def typed_fields(cells: Mapping[str, Any], network: Network) -> dict[str, Any]:
    """The fields of a node, link or demand. What is not text is a value already; None is an empty cell."""
    fields = dict(cells)
    for name, cell in cells.items():
        if name == "risk_groups" and not isinstance(cell, tuple):
            (fields[name],) = typed_risk_groups([cell], network.risk_groups) if cell else [()]
        elif name in _READERS and isinstance(cell, str):
            fields[name] = _READERS[name](cell) if cell.strip() else _EMPTY.get(name)
        elif cell is None:
            fields[name] = _EMPTY.get(name)
    return fields


def _coordinate(text: str) -> float:
    """A position has no thousands, so 8,123 is a little over 8."""
    number = coordinate(text)
    return typed_number(text, "position") if number is None else number


def _measured(measure: Measure, text: str) -> float | None:
    (value,) = read_measures(measure.noun, [text], measure, "", Assumptions())
    if value is not None and not math.isfinite(value):
        raise InputError(f"The {measure.noun} '{text[:60]}' is not a number like {measure.example}.")
    return value


def _names(text: str) -> tuple[str, ...]:
    return () if is_placeholder(text) else tuple(split_names(text))


_READERS: dict[str, Callable[[str], object]] = {
    "cost": partial(typed_number, what="cost"),
    **dict.fromkeys(("length", "max_length"), partial(_measured, LENGTH)),
    "max_hops": partial(typed_whole_number, what="limit on hops"),
    **dict.fromkeys(("latency", "max_latency"), partial(_measured, LATENCY)),
    **dict.fromkeys(
        ("capacity", "bandwidth"), lambda text: None if is_placeholder(text) else parse_bandwidth(text)
    ),
    **dict.fromkeys(("lon", "lat", "x", "y"), _coordinate),
    **dict.fromkeys(("diversity_group", "diverse_from"), _names),
}
_EMPTY: dict[str, object] = {
    "in_service": True,
    "to_be_built": False,
    "name": "",
    "diversity_group": (),
    "diverse_from": (),
}
