"""Fail one thing and see which lines go down; every single failure, beside plain shortest paths."""

from collections.abc import Container, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Failure, Resilience, single_failures
from mcdpp.model import KIND_NAMES, Kind, Thing
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.panels.routes.inspection import price_of
from mcdpp.ui.panels.shared_things import routes_scene
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import ends_text, kind_text, numbers_text, thing_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.wording import counted, joined
from mcdpp.workspace.runs import Run

_OURS, _SHORTEST = "These routes", "Shortest paths"
_LINES_NAMED = 3
_GROUPS_OFFERED = 2


def routing_switch() -> bool:
    """Whether the canvas is to show the shortest paths."""
    shown = st.segmented_control(
        "Show", [_OURS, _SHORTEST], default=_OURS, required=True, label_visibility="collapsed"
    )
    return shown == _SHORTEST


def scene_of(session: Session, run: Run, *, shows_shortest: bool) -> Scene:
    routes = price_of(session, run.routes).cheapest_routes if shows_shortest else run.routes
    scene = replace(routes_scene(session.project, routes, run.settings), tool="failures")
    if (failure := _chosen(session, run)) is None:
        return scene
    down = failure.down_if_shortest if shows_shortest else failure.down
    scene = replace(scene, routes_down=tuple(number - 1 for number in down))
    return scene.alerting("Failed", [(failure.kind, failure.name)])


def findings(session: Session, run: Run) -> None:
    resilience, failure = _resilience(session, run), _chosen(session, run)
    with st.container(key="failure_card", border=True, gap="xsmall"):
        if failure:
            _consequences(session, run, failure)
        else:
            _promise(session, run, resilience)
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            listed = st.segmented_control(
                "List",
                ["Single failures", "Sites"],
                default="Single failures",
                required=True,
                label_visibility="collapsed",
            )
            note = f"Not listed: {resilience.harmless:,} with no effect." if resilience.harmless else ""
            st.caption(
                "No routing saves the lines that end there." if listed == "Sites" else note,
                text_alignment="right",
            )
        _table(session, resilience.site_failures if listed == "Sites" else resilience.failures, failure)


def _resilience(session: Session, run: Run) -> Resilience:
    work_out = partial(single_failures, session.project.network, session.project.vpn, run.routes)
    return session.remembered(
        "resilience", run.routes, st.spinner("Failing each link and node in turn")(work_out)
    )


def _chosen(session: Session, run: Run) -> Failure | None:
    """None too if what was failed has left the network since."""
    if session.failure is None:
        return None
    (kind, name), network = session.failure, session.project.network
    known: dict[Kind, Container[str]] = {
        "link": network.link_by_id,
        "node": network.node_by_name,
        "group": drawing_of(session).groups,
    }
    if name not in known[kind]:
        return None
    resilience = _resilience(session, run)
    every = (*resilience.failures, *resilience.site_failures)
    return next((f for f in every if (f.kind, f.name) == session.failure), Failure(kind, name, (), ()))


def _fail(session: Session, thing: Thing | None) -> None:
    session.failure = thing


def _promise(session: Session, run: Run, resilience: Resilience) -> None:
    """Green only if nothing at all breaks the promise; a mode may allow what does."""
    broken = list(dict.fromkeys(failure.kind for failure in resilience.breaches))
    if run.compromise and run.compromise.shared:
        st.markdown(":red-badge[:material/warning: Not disjoint: one failure can take down several lines]")
    elif broken:
        safe = joined([KIND_NAMES[k] for k in run.settings.promise.kinds], word="or")
        unsafe = joined([KIND_NAMES[kind] for kind in broken], word="or")
        st.markdown(f":orange-badge[:material/warning: Safe if a {safe} fails, but not if a {unsafe} does]")
    else:
        st.markdown(":green-badge[:material/verified: One failure takes down at most one line, sites aside]")
    titles: dict[Kind, str] = {"link": "One link", "node": "One node that is not a site"}
    if drawing_of(session).groups:
        titles["group"] = "One risk group"
    rows = [
        {"Most lines down if this fails": title}
        | dict(zip((_OURS, _SHORTEST), map(_marked, resilience.worst(kind)), strict=True))
        for kind, title in titles.items()
    ]
    st.table(rows, border="horizontal", hide_index=True)


def _marked(lines: int) -> str:
    return f":{'red' if lines > 1 else 'green'}[**{lines}**]"


def _consequences(session: Session, run: Run, failure: Failure) -> None:
    project = session.project
    is_site = failure.kind == "node" and failure.name in project.vpn.sites
    name = thing_text(project.network, failure.kind, failure.name)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        what = "Site" if is_site else kind_text(failure.kind)
        st.markdown(f":red-badge[:material/bolt: {what} failed] **{plain(name)}**", width="stretch")
        st.button("Repair", icon=":material/undo:", type="tertiary", on_click=_fail, args=(session, None))
    with st.container(horizontal=True, wrap=False):
        for label, down in ((_OURS, failure.down), (_SHORTEST, failure.down_if_shortest)):
            st.metric(label, f"{_marked(len(down))} :small[of {counted(len(run.routes), 'line')} down]")
    lines = [f"{number} ({ends_text(run.routes[number - 1])})" for number in failure.down]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            plain(f"Down: {joined(lines, _LINES_NAMED)}." if lines else "Every line stays up."),
            width="stretch",
        )
        groups = project.network.link_by_id[failure.name].risk_groups if failure.kind == "link" else ()
        for group in groups[:_GROUPS_OFFERED]:
            st.button(
                f"Fail all of {plain(group)}",
                key=f"fail_{group}",
                type="tertiary",
                icon=":material/bolt:",
                on_click=_fail,
                args=(session, ("group", group)),
            )


def _table(session: Session, failures: Sequence[Failure], chosen: Failure | None) -> None:
    most = max((len(down) for f in failures for down in (f.down, f.down_if_shortest)), default=1)
    bar = partial(st.column_config.ProgressColumn, format="%d", min_value=0, max_value=most, width=100)
    network = session.project.network
    show_listing(
        "failures",
        [
            (
                kind_text(f.kind),
                thing_text(network, f.kind, f.name),
                len(f.down),
                len(f.down_if_shortest),
                numbers_text(f.down),
            )
            for f in failures
        ],
        {
            "Fails": st.column_config.TextColumn(width=72),
            "Name": st.column_config.TextColumn(width=170),
            "Lines down": bar(color="blue"),
            _SHORTEST: bar(color="gray", help="The lines down if every demand took its cheapest path."),
            "Route": st.column_config.TextColumn(width=52, help="The routes that go down."),
        },
        failures.index(chosen) if chosen in failures else None,
        lambda row: _fail(session, None if row is None else (failures[row].kind, failures[row].name)),
    )
