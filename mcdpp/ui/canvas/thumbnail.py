"""A small still picture of a network with its sites and routes, in colours that suit both themes."""

import math
from collections.abc import Iterable

from mcdpp.model import Link, Network, Route, Vpn
from mcdpp.ui.canvas.colours import route_styles, shared_styles
from mcdpp.workspace.layout import Position, full_layout

_WIDTH, _HEIGHT, _MARGIN = 240, 170, 7
_POINTS_A_LINK = 12


def thumbnail_svg(network: Network, vpn: Vpn, routes: tuple[Route, ...]) -> str:
    layout = full_layout(network)
    fine = len(network.nodes) > 100
    framed = {name for route in routes for name in route.nodes} if fine else layout.positions
    xs, ys = zip(*(layout.positions[name] for name in framed), strict=True)
    middle_x, middle_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    squeeze = math.cos(math.radians(middle_y)) if layout.on_map else 1.0
    scale = min(
        (_WIDTH - 2 * _MARGIN) / (squeeze * (max(xs) - min(xs)) or 1),
        (_HEIGHT - 2 * _MARGIN) / ((max(ys) - min(ys)) or 1),
    )

    def course(link: Link) -> list[Position]:
        drawn = link.geometry[:: len(link.geometry) // _POINTS_A_LINK + 1] if layout.on_map else ()
        return [layout.positions[link.source], *drawn, layout.positions[link.target]]

    def path(lines: Iterable[list[Position]], colour: str, width: float) -> str:
        strokes = "".join(
            "M"
            + "L".join(
                f"{(x - middle_x) * squeeze * scale:.1f} {(middle_y - y) * scale:.1f}" for x, y in line
            )
            for line in lines
        )
        looks = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linecap="round"'
        return f'<path d="{strokes}" {looks}/>'

    links = path(map(course, network.links), "#8c9bb0aa", 0.4 if fine else 0.8)
    styles = shared_styles(routes, vpn, {}) if vpn.diversity_groups else route_styles(routes, network, layout)
    lines = "".join(
        path((course(network.link_by_id[k]) for k in route.links), style.colour, 1.5 if fine else 2.6)
        for route, style in zip(routes, styles, strict=True)
    )
    sites = path(([layout.positions[site]] * 2 for site in vpn.sites), "#64748b", 2.4 if fine else 6)
    box = f"{-_WIDTH / 2} {-_HEIGHT / 2} {_WIDTH} {_HEIGHT}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{links}{lines}{sites}</svg>'
