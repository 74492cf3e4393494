"""The questions that a reading leaves open. Those about a map stand beside its picture."""

import streamlit as st

from mcdpp.formats.parsing.assumptions import Choice, Layer
from mcdpp.formats.readers.maps.layer_choice import SEPARATOR
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.wording import counted

MAP_OPTIONS = {"crs": "Choose, or type an EPSG code", "snap": "Choose, or type metres"}
"""They take other answers too than those offered."""
_WIDTH, _MAP_WIDTH = 190, 300


def show_choice(choice: Choice, attempt: Attempt) -> None:
    key, is_open = f"{attempt.key}:choice:{choice.option}", choice.option in MAP_OPTIONS
    st.session_state[key] = choice.chosen or None
    st.selectbox(
        choice.question,
        list(choice.answers),
        format_func=lambda answer: choice.answers.get(answer, answer),
        key=key,
        on_change=lambda: attempt.set(choice.option, st.session_state[key] or ""),
        placeholder=MAP_OPTIONS.get(choice.option, "Choose"),
        accept_new_options=is_open,
        width=_MAP_WIDTH if is_open else _WIDTH,
    )


def show_map_choices(attempt: Attempt) -> None:
    if (assumptions := attempt.assumptions) is None:
        return
    for option in MAP_OPTIONS:
        if option in assumptions.choices:
            show_choice(assumptions.choices[option], attempt)
    left_out = attempt.options.get("without_layers", [])
    if len(assumptions.layers) > 1 or left_out:
        key, folders = f"{attempt.key}:layers", _with_parents(list(assumptions.layers.values()))
        st.session_state[key] = [name for name in left_out if name in folders]
        st.multiselect(
            "Leave out folders or layers",
            list(folders),
            format_func=folders.__getitem__,
            key=key,
            on_change=lambda: attempt.set("without_layers", st.session_state[key]),
            placeholder="Such as poles and manholes",
        )


def _with_parents(layers: list[Layer]) -> dict[str, str]:
    """Each folder's path, and that with all that is in it counted."""
    sizes: dict[str, tuple[int, int]] = {}
    for layer in layers:
        steps = layer.name.split(SEPARATOR)
        for path in (SEPARATOR.join(steps[:depth]) for depth in range(1, len(steps) + 1)):
            points, lines = sizes.get(path, (0, 0))
            sizes[path] = points + layer.points, lines + layer.lines
    return {path: f"{path} ({_size(*size)})" for path, size in sizes.items()}


def _size(points: int, lines: int) -> str:
    return ", ".join(counted(number, noun) for number, noun in ((lines, "line"), (points, "point")) if number)
