"""Closes the gaps of a drawing that the user names, and tells of those that stay open."""

from dataclasses import replace
from typing import TYPE_CHECKING

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.model import Network
from mcdpp.wording import counted, distance, joined

if TYPE_CHECKING:
    from mcdpp.geo.gaps import Gap


def with_gaps_closed(
    network: Network, assumptions: Assumptions, *, tell: bool
) -> "tuple[Network, tuple[Gap, ...] | None]":
    """`close_gaps` holds the nodes at which gaps start, or the metres up to which all are closed.

    Also returns the gaps that stay open, which the same option can close; or None if none were looked for.
    """
    wishes = assumptions.all_given("close_gaps")
    if not wishes and not tell:
        return network, None
    from mcdpp.geo.gaps import close_gaps, find_gaps

    gaps = {gap.node: gap for gap in find_gaps(network)}
    closing = {}
    for wish in wishes:
        if wish in gaps:
            closing[wish] = gaps[wish]
        elif (metres := coordinate(wish.removesuffix("m"))) is not None and metres >= 0:
            closing |= {name: gap for name, gap in gaps.items() if gap.metres <= metres}
        else:
            known = f"gaps start at {listed(gaps, 10)}" if gaps else "the map has none"
            raise FileError(f"no gap starts at {quoted(wish)}; {known}.")
    if closing:
        network = close_gaps(network, list(closing.values()))
        widest = distance(max(gap.metres for gap in closing.values()))
        assumptions.note(
            f"Closed {counted(len(closing), 'gap')} of up to {widest}, as asked, with links whose course is "
            f"not known: at {listed(closing, 3)}."
        )
    if left := [gap for name, gap in gaps.items() if name not in closing]:
        examples = joined([f"{distance(gap.metres)} at {quoted(gap.node)}" for gap in left], most=3)
        assumptions.note(f"Left {counted(len(left), 'gap')} in the drawing open: {examples}.")
    return replace(network, notes=tuple(assumptions.notes)), tuple(left)
