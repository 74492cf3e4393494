"""What `inspect` tells of a map: its layers, its separate parts and its gaps."""

from dataclasses import asdict

from mcdpp.cli.output.terminal import number, print_table, say
from mcdpp.formats.networks import NetworkReading
from mcdpp.formats.parsing.faults import listed
from mcdpp.wording import distance

_MOST_ROWS = 20
_EFFECTS = {"part": "joins {} km", "ring": "closes a ring", "site": "joins this node"}


def map_facts(reading: NetworkReading) -> dict[str, object]:
    if not any(link.geometry for link in reading.network.links):
        return {}
    parts = [{"nodes": len(p.nodes), "links": len(p.links), "km": round(p.km, 3)} for p in reading.parts]
    return {
        "layers": list(map(asdict, reading.layers)),
        "parts": parts,
        "gaps": list(map(asdict, reading.gaps)),
    }


def print_map(reading: NetworkReading) -> None:
    if not any(link.geometry for link in reading.network.links):
        return
    if reading.layers:
        say()
        layers = ((k.name, number(k.points), number(k.lines), "yes" * k.left_out) for k in reading.layers)
        print_table(
            ("Layer (--without-layers)", "Points", "Lines", "Left out"), layers, numeric=("Points", "Lines")
        )
    if (linked := [part for part in reading.parts if part.links])[1:]:
        say()
        parts = (
            (listed(p.nodes, 3), number(len(p.links)), number(round(p.km, 1))) for p in linked[:_MOST_ROWS]
        )
        print_table(("Part", "Links", "km"), parts, numeric=("Links", "km"))
    if reading.gaps:
        say()
        gaps = (
            (
                gap.node,
                gap.link,
                distance(gap.metres),
                _EFFECTS[gap.kind].format(number(round(gap.joins_km, 1))),
            )
            for gap in reading.gaps[:_MOST_ROWS]
        )
        print_table(("Gap at (--close-gaps)", "To link", "Width", "Closing it"), gaps, numeric=("Width",))
    if max(len(linked), len(reading.gaps)) > _MOST_ROWS:
        say("--json lists all parts and gaps.")
