"""In words and figures: whether the promise holds, and what one chosen failure takes down."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import streamlit as st

from mcdpp.analysis import Contact, Failure, Resilience, backed_promise, contact_after
from mcdpp.model import KIND_NAMES, Kind, Link, Node, Route, Thing, Vpn
from mcdpp.ui.panels.routes.inspection import price_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import (
    SHORTEST_PATHS,
    ends_text,
    kind_text,
    shortened,
    thing_text,
)
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import counted, joined, named
from mcdpp.workspace.background.runs import Run

OURS = "These routes"

_LINES_NAMED = 3
_GROUPS_OFFERED = 2


def fail(session: Session, thing: Thing | None) -> None:
    session.failure = thing
    if thing:
        session.cut = None


def contact_of(session: Session, routes: tuple[Route, ...], failed: Sequence[Thing]) -> Contact:
    project, shortest = session.project, price_of(session, routes).cheapest_routes
    return contact_after(project.network, project.vpn, routes, failed, shortest)


def promise_card(session: Session, run: Run, resilience: Resilience) -> None:
    """Green only if no failure of any kind takes down too many; the promise may leave some kinds open."""
    network, vpn = session.project.network, session.project.vpn
    left_open = [KIND_NAMES[kind] for kind in dict.fromkeys(f.kind for f in resilience.left_open)]
    if resilience.breaches:
        verdict = f":red[:material/warning: **One failure can take down {resilience.limit}.**]"
    elif left_open:
        safe = backed_promise(network, run.settings.promise).covered
        unsafe = joined(left_open, word="or")
        verdict = f":orange[:material/warning: **Safe if a {safe} fails, but not if a {unsafe} does.**]"
    else:
        verdict = f":green[:material/verified: **No failure takes down {resilience.limit}, sites aside.**]"
    st.markdown(verdict)
    titles: dict[Kind, str] = {"link": "One link", "node": "One node, not a site"}
    if network.risk_groups:
        titles["group"] = "One risk group"
    rows, cap = [], run.settings.promise.cap(vpn)
    for kind, title in titles.items():
        failures = [f for f in resilience.failures if f.kind == kind]
        ours = _worst(vpn, [f.down for f in failures], cap)
        theirs = _worst(vpn, [f.down_if_shortest for f in failures], cap)
        rows.append({"Most lines down": title, OURS: ours, SHORTEST_PATHS: theirs})
    st.table(rows, border="horizontal", hide_index=True)


def _worst(vpn: Vpn, downs: Sequence[tuple[int, ...]], cap: int | None) -> str:
    most = max(map(len, downs), default=0)
    in_all = _marked(most, cap is not None and most > cap)
    if not vpn.diversity_groups:
        return in_all
    groups_of = defaultdict(list)
    for name, numbers in vpn.diversity_groups.items():
        for number in numbers:
            groups_of[number].append(name)
    losses = (Counter(name for number in down for name in groups_of[number]) for down in downs)
    of_one = max((lost for by_group in losses for lost in by_group.values()), default=0)
    return f"{_marked(of_one, of_one > 1)} of a group, {in_all} in all"


def _marked(lines: int, too_many: bool) -> str:
    """Many lines down are no breach, if the promise lets them share."""
    return f":{'red' if too_many else 'green'}[**{lines}**]"


def consequences_card(session: Session, run: Run, failure: Failure) -> None:
    project = session.project
    is_site = failure.kind == "node" and failure.name in project.vpn.sites
    name = thing_text(project.network, failure.kind, failure.name)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        what = "Site" if is_site else kind_text(failure.kind)
        st.markdown(f":red-badge[:material/bolt: {what} failed] **{plain(name)}**", width="stretch")
        st.button("Repair", icon=":material/undo:", type="tertiary", on_click=fail, args=(session, None))
    with st.container(horizontal=True, wrap=False):
        for label, down, too_many in (
            (OURS, failure.down, failure.too_many),
            (SHORTEST_PATHS, failure.down_if_shortest, failure.too_many_if_shortest),
        ):
            st.metric(
                label, f"{_marked(len(down), too_many)} :small[of {counted(len(run.routes), 'line')} down]"
            )
    with st.container(horizontal=True, vertical_alignment="center"):
        contact = contact_of(session, run.routes, [(failure.kind, failure.name)])
        sites = f"**{plain(contact.outcome)}.** " * bool(failure.down)
        st.markdown(sites + plain(_losses(project.vpn, failure.down)), width="stretch")
        parts: dict[Kind, Mapping[str, Link | Node]] = {
            "link": project.network.link_by_id,
            "node": project.network.node_by_name,
        }
        groups = () if failure.kind == "group" else parts[failure.kind][failure.name].risk_groups
        for group in groups[:_GROUPS_OFFERED]:
            st.button(
                f"Fail all of {plain(shortened(group, 20))}",
                key=f"fail_{group}",
                type="tertiary",
                icon=":material/bolt:",
                on_click=fail,
                args=(session, ("group", group)),
            )


def _losses(vpn: Vpn, down: tuple[int, ...]) -> str:
    if not down:
        return "Every line stays up."
    demands = {number: vpn.demands[number - 1] for number in down}
    labels = [f"{number} ({shortened(d.name) or ends_text(d)})" for number, d in demands.items()]
    lines = f"line{'s' * (len(down) > 1)} {joined(labels, _LINES_NAMED)}"
    hit = {
        name: lost for name, numbers in vpn.diversity_groups.items() if (lost := len({*numbers} & {*down}))
    }
    broken = [shortened(name) for name, lost in hit.items() if lost > 1]
    if broken:
        return f"Down: {lines}. Several lines are lost in {named('diversity group', broken[:_LINES_NAMED])}."
    return f"Down: {lines}." + " No diversity group loses more than one." * bool(hit)
