"""Inspecting a routing: what diversity costs, and its history; and pinning it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import DiversityPrice, find_shared, price_of_diversity
from mcdpp.analysis.routing.sharing import sharing_text
from mcdpp.model import Route
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.answer.closeness_view import closeness_text
from mcdpp.ui.panels.answer.scenes import routes_scene
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import SHORTEST_PATHS
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, duration, percent
from mcdpp.ui.widgets.outcome import outcome_of
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.edits.vpn_edits import pin_all, unpin_all


def without_routes(session: Session, run: Run | None) -> None:
    """What a panel shows that needs routes, and has none."""
    if run:
        outcome = outcome_of(session, run)
        title, advice = outcome.label, plain(outcome.detail)
    elif session.answers.latest():
        title, advice = "The routes are out of date", "Press **Solve again** above to bring them up to date."
    else:
        title, advice = "There are no routes yet", "They appear here once the VPN has lines and is solved."
    with st.container(border=True, gap="xsmall"):
        st.subheader(title, anchor=False)
        st.markdown(advice)
        if run and not run.is_active:
            st.page_link(navigation.page("solve"), label="See what you can do")


def replay(session: Session, run: Run) -> tuple[Route, ...]:
    """The routes to show: the shortest paths, or any routing that the solver found on its way."""
    steps, key = 0 if run.is_active else len(run.incumbents), f"replay_{run.started_at}"
    if steps < 2:
        shows_shortest = st.toggle(f"Show the {SHORTEST_PATHS.lower()}", key=key)
        return price_of(session, run.routes).cheapest_routes if shows_shortest else run.routes
    with st.container(key="replay", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(":material/history: Replay", width="content")
        step = st.slider("Replay", 0, steps, steps, key=f"{key}_slider", label_visibility="collapsed")
        incumbent = run.incumbents[step - 1]
        caption = f"{step} of {steps}, at {plain(duration(incumbent.seconds))}" if step else SHORTEST_PATHS
        st.markdown(caption, width=130, text_alignment="right")
    return run.routes_at(step - 1) if step else price_of(session, run.routes).cheapest_routes


def scene_of(session: Session, answer: Scene, routes: tuple[Route, ...]) -> Scene:
    if routes == answer.routes:
        return answer
    scene = routes_scene(session.project, routes, session.project.settings.promise)
    return replace(scene, chosen_line=answer.chosen_line, rules_of=answer.rules_of)


def price_of(session: Session, routes: tuple[Route, ...]) -> DiversityPrice:
    work_out = partial(price_of_diversity, session.project.network, session.project.vpn, routes)
    return session.remembered("price", routes, st.spinner("Finding the shortest paths")(work_out))


def totals(session: Session, run: Run, routes: tuple[Route, ...], price: DiversityPrice) -> None:
    total, promise = price.total, run.settings.promise
    if shared := find_shared(session.project.network, session.project.vpn, routes, promise):
        st.markdown(
            f":red[:material/warning: **Not disjoint: they share {plain(sharing_text(shared, promise))}**]"
        )
    elif routes != run.routes:
        what = SHORTEST_PATHS if routes == price.cheapest_routes else "An earlier routing, since improved"
        st.markdown(f":gray-badge[:material/history: {what}]")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.metric("Cost", amount(total.cost), width="content")
        explanation = "Every line on the cheapest route that keeps its own rules, unpinned and free to share."
        st.metric(SHORTEST_PATHS, amount(total.cheapest), help=explanation, width="content")
        share = f" :gray[:small[{plain(percent(total.percent))}]]" if total.percent else ""
        st.metric("Price of diversity", amount(total.extra) + share, width="content")
    if closeness := session.project.closeness(routes):
        text = plain(closeness_text(closeness))
        st.caption(f":red[{text}]" if closeness.too_near else text)


def pin_menu(session: Session, run: Run) -> None:
    """Pins change the problem, so each change is solved at once and the page keeps its routes."""

    def offer(label: str, icon: str, edit: Callable[[], bool]) -> None:
        def act() -> None:
            if edit():
                session.solve()

        st.button(label, icon=f":material/{icon}:", type="tertiary", on_click=act)

    demands, chosen = session.project.vpn.demands, session.chosen_line
    menu = st.popover("Pin", icon=":material/keep:", disabled=run.is_active or run.compromise is not None)
    with menu, st.container(gap="xxsmall"):
        if chosen is not None:
            pinned = () if demands[chosen].pinned else run.routes[chosen].links
            label, icon = ("Pin", "keep") if pinned else ("Unpin", "keep_off")
            offer(
                f"{label} line {chosen + 1}",
                icon,
                partial(session.set_rules, chosen, demands[chosen], pinned=pinned),
            )
        if not all(demand.pinned for demand in demands):
            offer("Pin all routes", "keep", partial(session.edit, partial(pin_all, routes=run.routes)))
        if any(demand.pinned for demand in demands):
            offer("Unpin all routes", "keep_off", partial(session.edit, unpin_all))
        st.caption("A pinned route stays as it is when you add lines.")
