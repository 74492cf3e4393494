"""A cut anywhere on the map, which takes down all within its radius."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from mcdpp.analysis import Contact
from mcdpp.geo.cut import cut_at, require_radius
from mcdpp.model import Route, Thing
from mcdpp.ui.canvas.scene import Scene, Spot
from mcdpp.ui.panels.resilience.failure_cards import OURS, contact_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import synced
from mcdpp.ui.widgets.captions import SHORTEST_PATHS
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import editable
from mcdpp.wording import counted, distance
from mcdpp.workspace.edits.typed import typed_metres


@dataclass(frozen=True)
class Damage:
    spot: Spot
    things: list[Thing]
    contact: Contact


def damage_of(session: Session, routes: tuple[Route, ...]) -> Damage | None:
    """None while no cut is placed, or if the network has left the map since."""
    if (centre := session.cut) is None or not any(n.lon is not None for n in session.project.network.nodes):
        return None
    project, radius = session.project, session.cut_radius

    def work_out() -> Damage:
        cut = cut_at(project.network, *centre, radius)
        things: list[Thing] = [("link", link_id) for link_id in cut.links]
        things += [("node", name) for name in cut.nodes]
        spot = Spot("cut", (centre,), f"Cut, {distance(radius)} around", radius=radius)
        return Damage(spot, things, contact_of(session, routes, things))

    return session.remembered("damage", (project.network, routes, centre, radius), work_out)


def scene_of(damage: Damage, routes: tuple[Route, ...], *, shows_shortest: bool) -> Scene:
    down = damage.contact.down_if_shortest if shows_shortest else damage.contact.down
    scene = Scene("failures", routes, routes_down=tuple(n - 1 for n in down), spots=(damage.spot,))
    return scene.alerting("Cut through", damage.things)


def card(session: Session, damage: Damage) -> None:
    links = sum(kind == "link" for kind, _ in damage.things)
    counts = (links, "link"), (len(damage.things) - links, "node")
    hit = " and ".join(counted(*count) for count in counts if count[0]) or "Nothing lies there"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":red-badge[:material/bolt: Cut] **{hit}**", width="stretch")
        st.markdown("Radius (m)", width="content")
        radius = synced(session, "cut_radius", editable(session.cut_radius), partial(_set_radius, session))
        st.text_input("Radius in metres", label_visibility="collapsed", width=90, **radius)
        st.button("Repair", icon=":material/undo:", type="tertiary", on_click=session.place_cut, args=(None,))
    lines, contact = counted(len(session.project.vpn.demands), "line"), damage.contact
    with st.container(horizontal=True, wrap=False):
        for label, down in ((OURS, contact.down), (SHORTEST_PATHS, contact.down_if_shortest)):
            st.metric(label, f"**{len(down)}** :small[of {lines} down]")
    st.markdown(plain(contact.sentence))


def _set_radius(session: Session, text: str) -> None:
    with session.reporting_errors():
        radius = typed_metres(text, "radius")
        require_radius(radius)
        session.cut_radius = radius
