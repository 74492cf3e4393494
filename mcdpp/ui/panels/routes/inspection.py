"""Inspecting a routing: its routes one by one, what diversity costs, and its history; and pinning it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import DiversityPrice, find_shared, pin_routes, price_of_diversity
from mcdpp.analysis.sharing import tally
from mcdpp.model import Route
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.panels.shared_things import routes_scene
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Selection, Session
from mcdpp.ui.widgets.captions import ends_text, groups_text, rules_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, duration, percent
from mcdpp.ui.widgets.listing import NUMBER, SWATCH, show_listing
from mcdpp.ui.widgets.outcome import badges, outcome_of
from mcdpp.wording import counted
from mcdpp.workspace.edits.vpn_edits import unpin_all
from mcdpp.workspace.layout import tidy
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run
from mcdpp.workspace.tasks import solve_job


def lead_to_solve(session: Session, run: Run | None) -> None:
    """What a page shows that needs routes, and has none."""
    if run:
        outcome = outcome_of(session, run)
        navigation.next_step(outcome.label, plain(outcome.detail), "solve", "Go to Solve")
    elif session.run():
        advice = "The network or the VPN has changed since the last solve."
        navigation.next_step("The routes are out of date", advice, "solve", "Solve again")
    else:
        navigation.next_step("There are no routes yet", "Solve the VPN to see them.", "solve", "Go to Solve")


def provisional_badge(run: Run) -> None:
    if run.is_active:
        st.markdown(":blue-badge[:material/autorenew: Best routing so far]", width="content")


def chosen_route(session: Session, routes: tuple[Route, ...]) -> int | None:
    chosen = session.selection.route
    return chosen if chosen is not None and chosen < len(routes) else None


def replay_slider(session: Session, run: Run) -> tuple[Route, ...]:
    """The routes that the user has slid to: from the cheapest paths, through each incumbent, to the last."""
    steps = len(run.incumbents)
    if run.is_active or not steps:
        st.caption(
            "What these routes share is marked in red." if run.compromise else "The best routing so far."
        )
        return run.routes
    with st.container(key="replay", horizontal=True, vertical_alignment="center", gap="medium"):
        st.markdown(":material/history: Replay", width="content")
        step = st.slider(
            "Replay", 0, steps, steps, key=f"replay_{run.started_at}", label_visibility="collapsed"
        )
        incumbent = run.incumbents[step - 1]
        found = f"**{amount(incumbent.cost)}** after {plain(duration(incumbent.seconds))}"
        caption = f"Routing {step} of {steps}: {found}" if step else "Start: each demand on its cheapest path"
        st.markdown(caption, width=330, text_alignment="right")
    return run.routes_at(step - 1) if step else price_of(session, run.routes).cheapest_routes


def scene_of(session: Session, run: Run, routes: tuple[Route, ...]) -> Scene:
    chosen, demands = chosen_route(session, routes), session.project.vpn.demands
    scene = replace(routes_scene(session.project, routes, run.settings), chosen_route=chosen, selectable=True)
    return scene if chosen is None else replace(scene, rules_of=(demands[chosen],))


def price_of(session: Session, routes: tuple[Route, ...]) -> DiversityPrice:
    work_out = partial(price_of_diversity, session.project.network, session.project.vpn, routes)
    return session.remembered("price", routes, st.spinner("Finding each demand's cheapest path")(work_out))


def totals(session: Session, run: Run, routes: tuple[Route, ...], price: DiversityPrice) -> None:
    total, settings = price.total, run.settings
    with st.container(key="totals", border=True, gap="xsmall"):
        shared = find_shared(session.project.network, session.project.vpn, routes, settings.promise)
        if shared:
            st.markdown(
                f":red-badge[:material/warning: Not disjoint: they share {tally([s.kind for s in shared])}]"
            )
        elif routes == run.routes:
            st.markdown(badges(run, outcome_of(session, run)))
        elif routes == price.cheapest_routes:
            st.markdown(":gray-badge[:material/history: The cheapest paths, each found on its own]")
        else:
            st.markdown(":gray-badge[:material/history: An earlier routing, since improved]")
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            st.metric("Cost", amount(total.cost), width="content")
            explanation = (
                "Every demand on the cheapest path that keeps its rules, unpinned and free to share."
            )
            st.metric("Without diversity", amount(total.cheapest), help=explanation, width="content")
            share = f" :gray[:small[{plain(percent(total.percent))}]]" if total.percent else ""
            st.metric("Price of diversity", amount(total.extra) + share, width="content")


def route_table(session: Session, routes: tuple[Route, ...], price: DiversityPrice) -> None:
    def choose(index: int | None) -> None:
        session.selection = Selection(route=index)

    columns = {
        "colour": SWATCH,
        "Route": None,
        "Hops": None,
        "Cost": NUMBER(),
        "Cheapest": NUMBER(help="The demand's cheapest path, if it were free to share."),
        "Extra": NUMBER(help="The price of diversity for this demand."),
    }
    rules = list(map(rules_text, session.project.vpn.demands))
    rows = [
        (
            style.swatch,
            f"{number}. {ends_text(route)}",
            len(route.links),
            part.cost,
            part.cheapest,
            part.extra,
        )
        + ((rules[number - 1],) if any(rules) else ())
        for number, (route, style, part) in enumerate(
            zip(routes, drawing_of(session).styles(routes), price.per_demand, strict=True), 1
        )
    ]
    chosen = chosen_route(session, routes)
    size = "routes" if chosen is None else "routes_short"
    show_listing("route", rows, columns | ({"Rules": None} if any(rules) else {}), chosen, choose, size)


def route_details(session: Session, routes: tuple[Route, ...]) -> None:
    if (chosen := chosen_route(session, routes)) is None:
        st.caption("Select a route, here or in the picture, to see its links.")
        return
    route, network = routes[chosen], session.project.network
    links = [network.link_by_id[link_id] for link_id in route.links]
    columns = {"Link": None, "From": None, "To": None, "Cost": NUMBER()}
    cells: list[Sequence[object]] = [route.links, route.nodes[:-1], route.nodes[1:], [k.cost for k in links]]
    measured = ""
    if (length := network.length_along(route.links)) is not None:
        measured = f" · length {amount(tidy(length, 4))}{' km' if drawing_of(session).layout.on_map else ''}"
        columns["Length"] = NUMBER()
        cells.append([link.length or tidy(network.length_of(link) or 0) for link in links])
    if any(link.risk_groups for link in links):
        columns["Risk groups"] = None
        cells.append(list(map(groups_text, links)))
    with st.container(key="route_details", gap="xsmall"):
        st.markdown(
            f"**Route {chosen + 1}: {plain(ends_text(route))}**"
            f" · {counted(len(route.links), 'hop')} · cost {amount(route.cost)}{measured}"
        )
        show_listing("hops", list(zip(*cells, strict=True)), columns)


def pin_menu(session: Session, run: Run) -> None:
    """Pins change the problem, so each change is solved at once and the page keeps its routes."""

    def offer(label: str, icon: str, edit: Callable[[], bool]) -> None:
        def act() -> None:
            if edit():
                session.start(partial(solve_job, settings=run.settings))

        st.button(label, icon=f":material/{icon}:", type="tertiary", on_click=act)

    def pin_all(project: Project) -> Project:
        return project.with_vpn(pin_routes(project.vpn, run.routes))

    demands, chosen = session.project.vpn.demands, chosen_route(session, run.routes)
    menu = st.popover("Pin", icon=":material/keep:", disabled=run.is_active or run.compromise is not None)
    with menu, st.container(gap="xxsmall"):
        if chosen is not None:
            pinned = () if demands[chosen].pinned else run.routes[chosen].links
            label, icon = ("Pin", "keep") if pinned else ("Unpin", "keep_off")
            offer(
                f"{label} route {chosen + 1}",
                icon,
                partial(session.set_rules, chosen, demands[chosen], pinned=pinned),
            )
        if not all(demand.pinned for demand in demands):
            offer("Pin all routes", "keep", partial(session.edit, pin_all))
        if any(demand.pinned for demand in demands):
            offer("Unpin all routes", "keep_off", partial(session.edit, unpin_all))
        st.caption("A pinned route stays as it is when you add demands.")
