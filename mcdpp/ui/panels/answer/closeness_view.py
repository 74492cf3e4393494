"""How near diverse lines come on the ground: on the map, and in a few words."""

from mcdpp.model import Route
from mcdpp.model.closeness import Approach, Closeness, Pinch
from mcdpp.ui.canvas.scene import Spot
from mcdpp.wording import counted, distance, joined
from mcdpp.workspace.project import Project

_MOST_MARKED = 50


def near_spots(project: Project, routes: tuple[Route, ...]) -> tuple[Spot, ...]:
    """Where lines are too near; or, if a separation is asked for and kept, where it is tightest."""
    closeness = project.closeness(routes)
    if closeness and closeness.too_near:
        return tuple(Spot("near", a.points, _label(a), _title(a)) for a in closeness.too_near[:_MOST_MARKED])
    if closeness and (closest := closeness.closest) and project.settings.promise.separation:
        return (Spot("closest", closest.points, _label(closest), _title(closest)),)
    return ()


def pinch_spot(pinch: Pinch) -> Spot:
    return Spot("pinch", pinch.at.points, f"Pinch point: {_label(pinch.at)}", _title(pinch.at))


def too_near_text(closeness: Closeness) -> str:
    worst, limit = closeness.too_near[0], distance(closeness.limit)
    if closeness.too_near[1:]:
        subject = f"{counted(len(closeness.too_near), 'pair')} of diverse lines"
    else:
        subject = f"Lines {joined(worst.demands)}"
    return f"{subject} run within {limit} of each other for {distance(1000 * closeness.together_km)}."


def closeness_text(closeness: Closeness) -> str:
    """The figures, and what they do not cover."""
    if not (closest := closeness.closest):
        return closeness.sentence
    together = distance(1000 * closeness.together_km) if closeness.too_near else "nowhere"
    return (
        f"Closest approach {distance(closest.metres)}, of lines {joined(closest.demands)}"
        f"{f' near {closest.near}' * bool(closest.near)}. Within {distance(closeness.limit)} of each other:"
        f" {together}. {closeness.unchecked}"
    ).strip()


def _label(approach: Approach) -> str:
    return f"{distance(approach.metres)} apart" if approach.metres >= 0.05 else "they meet"


def _title(approach: Approach) -> str:
    together = f"\nToo near for {distance(1000 * approach.together_km)}" * bool(approach.together_km)
    return f"Lines {joined(approach.demands)}: {_label(approach)}{together}\n{approach.place}"
