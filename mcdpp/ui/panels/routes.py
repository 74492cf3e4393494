"""Inspecting a routing: its routes one by one, what diversity costs, its history, and its exports."""

from base64 import b64encode
from functools import partial

import pandas as pd
import streamlit as st

from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.model import Result, Route
from mcdpp.solver import cheapest_routes
from mcdpp.ui import navigation
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.canvas.export import interactive_html
from mcdpp.ui.frame import MODE_NAMES, heading
from mcdpp.ui.outcome import badges, outcome_of
from mcdpp.ui.session import Selection, Session
from mcdpp.ui.text import amount, count, duration, file_name, percent, plain
from mcdpp.workspace.figures import Premium, link_length, premiums, route_length, shared_links, total_premium
from mcdpp.workspace.layout import given_layout
from mcdpp.workspace.runs import Run

_NUMBER = partial(st.column_config.NumberColumn, format="localized")


def require_routing(session: Session) -> tuple[Run, Result]:
    run = session.current_run()
    if run and run.result and run.routes:
        return run, run.result
    heading(session, with_vpn=True)
    if run:
        outcome = outcome_of(session, run)
        navigation.next_step(outcome.label, plain(outcome.detail), "solve", "Go to Solve")
    elif session.run():
        advice = "The network or the VPN has changed since the last solve."
        navigation.next_step("The routes are out of date", advice, "solve", "Solve again")
    else:
        navigation.next_step("There are no routes yet", "Solve the VPN to see them.", "solve", "Go to Solve")
    return st.stop()


def chosen_route(session: Session, routes: tuple[Route, ...]) -> int | None:
    chosen = session.selection.route
    return chosen if chosen is not None and chosen < len(routes) else None


def replay_slider(session: Session, run: Run) -> tuple[Route, ...]:
    """The routes that the user has slid to: from the cheapest paths, through each incumbent, to the last."""
    steps = len(run.incumbents)
    if run.is_active or not steps:
        st.caption("The best routing so far.")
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
    return run.routes_at(step - 1) if step else _cheapest(session)


def scene_of(session: Session, routes: tuple[Route, ...]) -> Scene:
    chosen = chosen_route(session, routes)
    return Scene(routes=routes, chosen_route=chosen, alert_links=shared_links(routes), selectable=True)


def price_of_diversity(session: Session, routes: tuple[Route, ...]) -> list[Premium]:
    return premiums(routes, _cheapest(session))


def _cheapest(session: Session) -> tuple[Route, ...]:
    """Each demand's cheapest path. There is a routing, so every demand has one."""
    problem, routes = session.memory.get("cheapest_routes", (None, ()))
    if problem != session.project.problem():
        with st.spinner("Finding each demand's cheapest path"):
            routes = cheapest_routes(session.project.network, session.project.vpn)
        session.memory["cheapest_routes"] = session.project.problem(), routes
    return tuple(filter(None, routes))


def totals(session: Session, run: Run, routes: tuple[Route, ...], prices: list[Premium]) -> None:
    total = total_premium(prices)
    with st.container(key="totals", border=True, gap="xsmall"):
        if routes == run.routes:
            st.markdown(badges(run, outcome_of(session, run)))
        elif shared := shared_links(routes):
            st.markdown(f":red-badge[:material/warning: Not disjoint: {count(len(shared), 'shared link')}]")
        elif routes == _cheapest(session):
            st.markdown(":gray-badge[:material/history: The cheapest paths, before any rule is applied]")
        else:
            st.markdown(":gray-badge[:material/history: An earlier routing, since improved]")
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            st.metric("Cost", amount(total.cost), width="content")
            explanation = "Every demand on its cheapest path, free to share links with the others."
            st.metric("Without diversity", amount(total.cheapest), help=explanation, width="content")
            share = f" :gray[:small[{plain(percent(total.percent))}]]" if total.percent else ""
            st.metric("Price of diversity", amount(total.extra) + share, width="content")


def route_table(session: Session, routes: tuple[Route, ...], prices: list[Premium]) -> None:
    def select() -> None:
        state = st.session_state["route_table"]["selection"]
        rows = [row for row, _ in state["cells"]] or state["rows"]
        session.selection = Selection(route=rows[0] if rows else None)

    chosen = chosen_route(session, routes)
    st.session_state["route_table"] = {"selection": {"rows": [] if chosen is None else [chosen], "cells": []}}
    rows = [
        (
            _swatch(style),
            f"{route.source} – {route.target}",
            len(route.links),
            price.cost,
            price.cheapest,
            price.extra,
        )
        for route, style, price in zip(routes, drawing_of(session).styles(routes), prices, strict=True)
    ]
    with st.container(key="table_routes" if chosen is None else "table_routes_short"):
        st.dataframe(
            pd.DataFrame(rows, columns=["colour", "Route", "Hops", "Cost", "Cheapest", "Extra"]),
            column_config={
                "colour": st.column_config.ImageColumn("", width=36),
                "Cost": _NUMBER(),
                "Cheapest": _NUMBER(help="The demand's cheapest path, if it were free to share."),
                "Extra": _NUMBER(help="The price of diversity for this demand."),
            },
            key="route_table",
            on_select=select,
            selection_mode=["single-row", "single-cell"],
            hide_index=True,
            height="stretch",
            alt="Routes",
        )


def route_details(session: Session, routes: tuple[Route, ...]) -> None:
    if (chosen := chosen_route(session, routes)) is None:
        st.caption("Select a route, here or in the picture, to see its links.")
        return
    route, network = routes[chosen], session.project.network
    layout = given_layout(network)
    length = route_length(route, network, layout)
    measured = "" if length is None else f" · length {amount(length)}{' km' if layout.on_map else ''}"
    hops = [
        (link.id, here, there, link.cost, link_length(link, layout))
        for link, here, there in zip(
            map(network.link_by_id.__getitem__, route.links), route.nodes, route.nodes[1:], strict=False
        )
    ]
    with st.container(key="route_details", gap="xsmall"):
        st.markdown(
            f"**Route {chosen + 1}: {plain(route.source)} – {plain(route.target)}**"
            f" · {count(len(route.links), 'hop')} · cost {amount(route.cost)}{measured}"
        )
        with st.container(key="table_hops"):
            st.dataframe(
                pd.DataFrame(hops, columns=["Link", "From", "To", "Cost", "Length"]).dropna(
                    axis="columns", how="all"
                ),
                column_config={"Cost": _NUMBER(), "Length": _NUMBER()},
                hide_index=True,
                height="stretch",
                placeholder="–",
                alt="Links of the selected route",
            )


def export_menu(session: Session, run: Run, result: Result) -> None:
    project = session.project
    summary = (
        f"{project.vpn.name}: {count(len(result.routes), 'route')}, {MODE_NAMES[result.disjoint].lower()},"
        f" at a cost of {amount(result.cost)}. {outcome_of(session, run).label}."
    )
    page = partial(interactive_html, project, drawing_of(session), Scene(routes=result.routes), summary)
    downloads = [
        (
            f"Routes as {export.label}",
            partial(export_routes, result, project.network, kind),
            export.extension,
            export.mime,
        )
        for kind, export in ROUTE_EXPORTS.items()
    ]
    with st.popover("Export", icon=":material/download:", type="primary"), st.container(gap="xxsmall"):
        for label, content, extension, mime in [
            *downloads,
            ("Interactive picture (HTML)", page, "html", "text/html"),
        ]:
            name = file_name(f"{project.name} {project.vpn.name} routes", extension)
            st.download_button(
                label, content, name, mime, type="tertiary", icon=":material/download:", on_click="ignore"
            )
        st.caption("For a still picture, press PNG on the canvas.")


def _swatch(style: RouteStyle) -> str:
    dashes = " ".join(str(4 * length) for length in style.dash) or "none"
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">'
        f'<path d="M3 12h18" stroke="{style.colour}" stroke-width="6" stroke-linecap="round"'
        f' stroke-dasharray="{dashes}"/></svg>'
    )
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
