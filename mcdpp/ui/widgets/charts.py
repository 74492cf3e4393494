"""Convergence plots: bound and incumbent as steps over time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import plotly.graph_objects as go

from mcdpp.report.picture import PALETTE
from mcdpp.ui.shell import assets
from mcdpp.workspace.background.runs import Point

_COST_COLOUR, _BOUND_COLOUR, _GAP_COLOUR = "#D55E00", "#2F7FD6", "rgba(125, 145, 175, 0.18)"
_OPENING = 0.1
"""The share of a run whose values may lie outside the end game's axis."""


def show_chart(figure: go.Figure, key: str, *, is_small: bool = False) -> None:
    """Unless it is small, a chart reaches down to the foot of the window."""
    assets.mount("chart", isolated=False, key=key, data={"figure": figure.to_json(), "isSmall": is_small})


def convergence(trace: Sequence[Point], now: float = 0.0, *, is_small: bool = False) -> go.Figure:
    """One run with its gap shaded, carried on to `now` if it is still going."""
    if trace and now > trace[-1].seconds:
        trace = [*trace, replace(trace[-1], seconds=now)]
    figure, per_second = _empty_figure([trace])
    both = [point for point in trace if point.cost is not None and point.lower_bound is not None]
    for value, fill in (("lower_bound", None), ("cost", "tonexty")):
        edge = _steps(both, value, per_second, "", "rgba(0, 0, 0, 0)")
        figure.add_trace(
            edge.update(
                fill=fill, fillcolor=_GAP_COLOUR, showlegend=False, hoverinfo="skip", hovertemplate=None
            )
        )
    figure.add_trace(_with_markers(_steps(trace, "cost", per_second, "Best routing", _COST_COLOUR)))
    figure.add_trace(_steps(trace, "lower_bound", per_second, "Lower bound", _BOUND_COLOUR))
    if is_small:
        unit = " ms" if per_second > 1 else " s"
        figure.update_layout(
            margin={"t": 30, "b": 24}, xaxis={"title": "", "ticksuffix": unit}, yaxis_nticks=3
        )
    return figure


def overlaid(traces: Mapping[str, Sequence[Point]]) -> go.Figure:
    """Several runs, one colour each. Time is logarithmic, since methods differ by orders of magnitude."""
    figure, _ = _empty_figure(list(traces.values()))
    for (name, trace), colour in zip(traces.items(), PALETTE, strict=False):
        figure.add_trace(_with_markers(_steps(trace, "cost", 1, name, colour)).update(legendgroup=name))
        bound = _steps(trace, "lower_bound", 1, f"{name}, bound", colour)
        figure.add_trace(bound.update(legendgroup=name, showlegend=False, line_dash="dot", line_width=2))
    times = [point.seconds for trace in traces.values() for point in trace if point.seconds > 0]
    spans_decades = bool(times) and max(times) > 100 * min(times)
    return figure.update_layout(
        xaxis_dtick=1 if spans_decades else "D2",
        xaxis={
            "type": "log",
            "title": "Seconds (solid: best routing, dotted: lower bound)",
            "tickformat": "~f",
        },
        hovermode="closest",
        legend={"y": 1.0},
        margin={"t": 92},
    )


def end_game_range(traces: Sequence[Sequence[Point]]) -> tuple[float, float] | None:
    """The costs after the opening, whose poor routings and weak bounds would flatten the rest."""
    for share in (_OPENING, 0.0):
        values = [value for trace in traces for value in _values_after(trace, share)]
        if values and max(values) > min(values):
            margin = 0.15 * (max(values) - min(values))
            return min(values) - margin, max(values) + margin
    return (0.98 * values[0], 1.02 * values[0]) if values and values[0] else None


def _values_after(trace: Sequence[Point], share: float) -> list[float]:
    in_force = [i for i, point in enumerate(trace) if point.seconds <= share * trace[-1].seconds]
    later = trace[max(in_force, default=0) :]
    values = [value for point in later for value in (point.lower_bound, point.cost) if value is not None]
    # A bound of 0 is where every solve starts, and says nothing.
    return [value for value in values if value] or values


def _empty_figure(traces: Sequence[Sequence[Point]]) -> tuple[go.Figure, int]:
    """The figure, and the units of its time axis in one second."""
    longest = max((trace[-1].seconds for trace in traces if trace), default=1.0)
    per_second = 1000 if longest < 1 else 1
    layout = {
        "template": "none",
        "margin": {"l": 16, "r": 18, "t": 40, "b": 52},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hovermode": "x unified",
        "xaxis": {
            "title": "Milliseconds" if longest < 1 else "Seconds",
            # Setting up takes most of a quick solve, and would leave the plot empty.
            "rangemode": "nonnegative" if longest < 1 else "tozero",
            "zeroline": False,
        },
        "yaxis": {
            "range": end_game_range(traces),
            "tickformat": ",~f",
            "automargin": True,
            "zeroline": False,
        },
    }
    return go.Figure(layout=layout), per_second


def _steps(trace: Sequence[Point], value: str, per_second: int, name: str, colour: str) -> go.Scatter:
    known = [point for point in trace if getattr(point, value) is not None]
    return go.Scatter(
        x=[point.seconds * per_second for point in known],
        y=[getattr(point, value) for point in known],
        name=name,
        mode="lines",
        line={"shape": "hv", "color": colour, "width": 2.5},
        hovertemplate="%{y:,.2~f}",
    )


def _with_markers(steps: go.Scatter) -> go.Scatter:
    """A dot at each new value, so that a routing found at the very end still shows."""
    sizes = [7 if i == 0 or cost != steps.y[i - 1] else 0 for i, cost in enumerate(steps.y)]
    return steps.update(mode="lines+markers", marker={"size": sizes, "opacity": 1, "line": {"width": 0}})
