"""The customer's map: only what the tiers use, with no cost and no link's own id."""

from dataclasses import replace
from functools import partial
from typing import Any, get_args

from mcdpp.analysis import Contact, Offer
from mcdpp.analysis.offer.disclosure import in_sections, section_ids
from mcdpp.model import Kind, Promise
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.colours import RouteStyle, route_styles, shared_styles
from mcdpp.ui.canvas.component import mount_canvas
from mcdpp.ui.canvas.picture_data import Drawing, scene_data
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.shell.session import Session
from mcdpp.workspace.project import new_project

_MAGNIFICATION = 1.3
_MOST_MAGNIFIED_LINES = 40


class OfferMap:
    """A line has one colour in every tier."""

    def __init__(self, offer: Offer) -> None:
        self._network, self._ids = offer.network, section_ids(offer.network)
        network, _ = in_sections(offer.network, ())
        self._project = new_project(f"Offer {offer.customer}", network, [offer.vpn])
        self._drawing = Drawing(network, has_costs=False)
        strongest = next((tier.routes for tier in reversed(offer.tiers) if tier.routes), ())
        self.styles: list[RouteStyle] = (
            route_styles(strongest, offer.network, self._drawing.layout)
            if Promise().cap(offer.vpn) == 1 and len(strongest) <= _MOST_MAGNIFIED_LINES
            else shared_styles(strongest, offer.vpn, {})
        )

    @classmethod
    def of(cls, session: Session, offer: Offer) -> "OfferMap":
        return session.remembered("offer_map", (offer.tiers, offer.customer), partial(cls, offer))

    def show(
        self, session: Session, offer: Offer, viewing: Viewing, contact: Contact | None, reserved: int
    ) -> None:
        scene = self._scene(offer, viewing, contact)
        overlay = scene_data(self._project, self._drawing, scene, self.styles if scene.routes else ())
        act = partial(self._act, viewing)
        mount_canvas(session, "offer", self._drawing, overlay, reserved, travels=False, act=act)

    def _scene(self, offer: Offer, viewing: Viewing, contact: Contact | None) -> Scene:
        _, routes = in_sections(self._network, offer.tier().routes)
        magnification = _MAGNIFICATION if len(offer.vpn.demands) <= _MOST_MAGNIFIED_LINES else 1.0
        scene = Scene("cuts" if routes else "view", routes, viewing.line, magnification=magnification)
        if contact:
            cuts = ((kind, self._ids[name] if kind == "link" else name) for kind, name in viewing.cuts)
            down = tuple(number - 1 for number in contact.down)
            return replace(scene, routes_down=down, cut_off=contact.cut_off).alerting("Failed", cuts)
        _, before = in_sections(self._network, viewing.routes_before(offer))
        moved = [at for at, (old, new) in enumerate(zip(before, routes, strict=False)) if old != new]
        return replace(scene, moved=tuple(moved), traces=tuple(before[at] for at in moved))

    def _act(self, viewing: Viewing, _: Session, action: str, fields: dict[str, Any]) -> None:
        """Nothing that is done here changes the project."""
        if action == "select":
            viewing.choose_line(fields["route"])
        elif action == "fail":
            links = {section: link_id for link_id, section in self._ids.items()}
            names = fields | {"link": links.get(fields.get("link", ""))}
            viewing.cut(*[(kind, name) for kind in get_args(Kind) if (name := names.get(kind))][:1])
