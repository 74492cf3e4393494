"""From the carrier's costs to the customer's prices."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from numbers import Real

from mcdpp.model import InputError

_MOST_PERCENT = 1e6


def require_markup(markup: object) -> None:
    if markup is None:
        return
    if isinstance(markup, bool) or not isinstance(markup, Real) or not 0 <= float(markup) <= _MOST_PERCENT:
        raise InputError(f"The markup is a percentage from 0 to {_MOST_PERCENT:,.0f}, not {markup!r}.")


def prices_of(costs: Sequence[float], markup: float) -> tuple[float, tuple[float, ...]]:
    """The total, to the cent, and a price for each line. These add up to it, by largest remainders."""
    cents = [Decimal(f"{cost:.15g}") * (100 + Decimal(f"{markup:.15g}")) for cost in costs]
    total, whole = int(sum(cents, Decimal()).to_integral_value(ROUND_HALF_UP)), list(map(math.floor, cents))
    for at in sorted(range(len(cents)), key=lambda at: whole[at] - cents[at])[: total - sum(whole)]:
        whole[at] += 1
    return total / 100, tuple(part / 100 for part in whole)
