"""Answers as the plain data that JSON holds, and the phrases that their sentences share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

from mcdpp.model import Disjoint, Route

KIND_NAMES = {"link": "link", "node": "node", "group": "risk group"}


def as_dict(answer: Any, *derived: str) -> dict[str, Any]:
    """The fields of a dataclass, and those of its properties that `derived` names."""
    names = [*(field.name for field in fields(answer)), *derived]
    return {name: _plain(getattr(answer, name)) for name in names}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if hasattr(value, "to_dict") else value


def cost_of(routes: Iterable[Route]) -> float:
    return math.fsum(route.cost for route in routes)


def difference(cost: float, other: float) -> float:
    """`cost - other`, without the rounding errors of the sums behind them."""
    return 0.0 if math.isclose(cost, other, rel_tol=1e-12) else float(f"{cost - other:.12g}")


def amount(value: float) -> str:
    return f"{value:.4g}" if 0 < abs(value) < 1 else f"{value:,.3f}".rstrip("0").rstrip(".")


def joined(items: Sequence[object], most: int = 12, word: str = "and") -> str:
    """'1, 2 and 3'."""
    texts = [str(item) for item in items[:most]]
    if len(items) > most:
        texts.append(f"{len(items) - most:,} more")
    return f" {word} ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


def named(noun: str, names: Sequence[str], word: str = "and") -> str:
    """ "links 'L1' and 'L2'"."""
    return f"{noun}{'s' if len(names) > 1 else ''} " + joined([f"'{name}'" for name in names], word=word)


def mode_name(disjoint: Disjoint, srlg: bool) -> str:
    return f"{'link' if disjoint == 'edge' else 'node'}-disjoint{', with risk groups' if srlg else ''}"
