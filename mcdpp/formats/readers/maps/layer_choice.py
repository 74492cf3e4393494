"""The folders and layers of a map, and which of them the user leaves out."""

from dataclasses import replace

from mcdpp.formats.parsing.assumptions import Assumptions, Layer
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.readers.draft import Draft
from mcdpp.wording import counted

SEPARATOR = " / "


def within(outer: str, name: str) -> str:
    return SEPARATOR.join(filter(None, (outer, name)))


def is_taken(name: str, points: int, lines: int, assumptions: Assumptions) -> bool:
    """Count a feature of this layer, and say whether it is to be read."""
    if not name:
        return True
    layer = assumptions.layers.get(name) or Layer(
        name, 0, 0, any(_means(wish, name) for wish in assumptions.all_given("without_layers"))
    )
    assumptions.layers[name] = replace(layer, points=layer.points + points, lines=layer.lines + lines)
    return not layer.left_out


def require_lines(draft: Draft, assumptions: Assumptions) -> None:
    """Tell what was left out, and refuse a map of which no line remains."""
    layers = assumptions.layers
    for wish in assumptions.all_given("without_layers"):
        if not any(_means(wish, name) for name in layers):
            known = f"there are {listed(layers, 20)}" if layers else "the file has none"
            raise FileError(f"there is no folder or layer {quoted(wish)}; {known}.")
    if out := [layer for layer in layers.values() if layer.left_out]:
        points, lines = sum(layer.points for layer in out), sum(layer.lines for layer in out)
        assumptions.note(
            f"Left out {listed(layer.name for layer in out)}, with {counted(points, 'point')} "
            f"and {counted(lines, 'line')}."
        )
    if draft.is_map and not draft.links:
        if any(layer.lines for layer in out):
            raise FileError(
                "all its lines are in the folders or layers that were left out. Keep one with lines."
            )
        found = f"{counted(len(draft.nodes), 'point')}, but no lines" if draft.nodes else "no lines"
        why = [note for note in assumptions.notes if "NetworkLink" in note or "nor a line" in note]
        advice = (
            "Export the routes too, as lines or paths. A file of points can go beside them, as the nodes."
        )
        if not draft.nodes or not all(isinstance(node.fields.get("network"), dict) for node in draft.nodes):
            raise FileError(" ".join((f"the map has {found}.", *why, advice)))
        # The Open Fibre Data Standard keeps its nodes in a file of their own, which is whole as it is.
        assumptions.note(f"The map has {found}. {advice}")


def _means(wish: str, name: str) -> bool:
    """A folder's name or path stands for all that is in it."""

    def framed(path: str) -> str:
        return "/" + "/".join(step.strip().casefold() for step in path.split("/")) + "/"

    return framed(wish) in framed(name)
