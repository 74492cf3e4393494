"""A small still picture of a network and its sites, in colours that suit both themes."""

import math
from collections.abc import Iterable

from mcdpp.model import Network, Vpn
from mcdpp.workspace.layout import full_layout

_WIDTH, _HEIGHT, _MARGIN = 320, 120, 7


def thumbnail_svg(network: Network, vpn: Vpn) -> str:
    layout = full_layout(network)
    xs, ys = zip(*layout.positions.values(), strict=True)
    middle_x, middle_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    squeeze = math.cos(math.radians(middle_y)) if layout.on_map else 1.0
    scale = min(
        (_WIDTH - 2 * _MARGIN) / (squeeze * (max(xs) - min(xs)) or 1),
        (_HEIGHT - 2 * _MARGIN) / ((max(ys) - min(ys)) or 1),
    )
    at = {
        name: f"{(x - middle_x) * squeeze * scale:.1f} {(middle_y - y) * scale:.1f}"
        for name, (x, y) in layout.positions.items()
    }
    fine = len(network.nodes) > 100

    def path(pairs: Iterable[tuple[str, str]], colour: str, width: float) -> str:
        strokes = "".join(f"M{at[a]}L{at[b]}" for a, b in pairs)
        return f'<path d="{strokes}" stroke="{colour}" stroke-width="{width}" stroke-linecap="round"/>'

    links = path(((link.source, link.target) for link in network.links), "#8c9bb0", 0.5 if fine else 1)
    sites = path(((site, site) for site in vpn.sites), "#2f7fd6", 4 if fine else 7)
    box = f"{-_WIDTH / 2} {-_HEIGHT / 2} {_WIDTH} {_HEIGHT}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{links}{sites}</svg>'
