"""The network that was built from a drawing, on the map: its separate parts, and gaps that a click closes."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from mcdpp.formats.networks import NetworkReading
from mcdpp.geo.gaps import Gap
from mcdpp.ui.canvas.picture_data import Drawing
from mcdpp.ui.canvas.preview import show_preview
from mcdpp.ui.canvas.scene import Scene, Spot
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.importing.choices import show_map_choices
from mcdpp.ui.widgets.captions import shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import counted, distance

_RESERVED = 330
_GAPS_LISTED, _GAPS_MARKED = 20, 300
_GAPS_IN_SIGHT = 4
_NARROW = 1_000.0


def show_map(reading: NetworkReading, attempt: Attempt, sizes: str) -> None:
    drawing: Drawing | None = attempt.memory.get("drawing")
    if drawing is None or drawing.network is not reading.network:
        drawing = attempt.memory["drawing"] = Drawing(reading.network)
    parts = [part for part in reading.parts if part.links]
    spots = tuple(
        Spot("gap", (g.start, g.end), distance(g.metres), f"{_words(g)}\nClick to close it.", name=g.node)
        for g in reading.gaps[:_GAPS_MARKED]
    )
    picture, side = st.columns([5, 3])
    with picture:
        scene = Scene("gaps", spots=spots, parts=tuple(part.links for part in parts[1:]))
        clicked = partial(_clicked, reading, attempt)
        show_preview("import", drawing, scene, _RESERVED, attempt.memory, clicked)
    with side, st.container(gap="xsmall"):
        km = sum(part.km for part in parts)
        joined = "all in one part"
        if parts[1:]:
            share = min(round(100 * parts[0].km / (km or 1)), 99)
            joined = f"in {len(parts):,} separate parts; the largest has {share} %"
        st.success(f"{sizes} They run for {distance(1000 * km)}, {joined}.", icon=":material/check:")
        show_map_choices(attempt)
        _list_gaps(reading.gaps, attempt)


def _list_gaps(gaps: Sequence[Gap], attempt: Attempt) -> None:
    if not gaps:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(len(gaps), 'gap')}**, the most useful first", width="stretch")
        if (narrow := [gap.node for gap in gaps if gap.metres <= _NARROW])[1:]:
            label = f"Close all {len(narrow):,} up to {distance(_NARROW)}"
            st.button(label, type="tertiary", on_click=_close, args=(attempt, narrow))
    with st.container(height=215 if gaps[_GAPS_IN_SIGHT:] else "content", border=False, gap="xxsmall"):
        for gap in gaps[:_GAPS_LISTED]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f":small[{plain(_words(gap))}]", width="stretch")
                st.button(
                    "Close", key=f"{attempt.key}:gap:{gap.node}", on_click=_close, args=(attempt, [gap.node])
                )


def _words(gap: Gap) -> str:
    effects = {
        "part": f"joins a part of {distance(1000 * gap.joins_km)}",
        "ring": "closes a ring",
        "site": "joins this node",
    }
    return f"{distance(gap.metres)} at {shortened(gap.node)}: {effects[gap.kind]}"


def _clicked(reading: NetworkReading, attempt: Attempt, action: dict[str, Any]) -> None:
    if action["kind"] == "close_gap" and any(gap.node == action["name"] for gap in reading.gaps):
        _close(attempt, [action["name"]])


def _close(attempt: Attempt, nodes: list[str]) -> None:
    attempt.set("close_gaps", list(dict.fromkeys([*attempt.options.get("close_gaps", ()), *nodes])))
