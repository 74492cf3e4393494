"""The faults and warnings of a reading, each with the controls that mend it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcdpp.formats.parsing.assumptions import WARNING, Assumptions, Offer
from mcdpp.formats.parsing.faults import FileError, Mend
from mcdpp.model import InputError
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import counted

_MOST_WITH_CONTROLS = 12
_INPUT_WIDTH = 170


def show_faults(error: InputError, attempt: Attempt) -> None:
    faults = error.faults if isinstance(error, FileError) else [FileError(str(error))]
    for at, fault in enumerate(faults[:_MOST_WITH_CONTROLS]):
        with _row():
            st.error(plain(fault.finding), icon=":material/error:")
            _show_mends(fault.mends, f"fault:{at}", attempt)
    if rest := faults[_MOST_WITH_CONTROLS:]:
        with st.expander(f"{counted(len(rest), 'more fault')}, to mend after these"):
            st.text("\n".join(fault.finding for fault in rest))


def show_offers(assumptions: Assumptions, attempt: Attempt) -> None:
    """Warnings come first, whether or not anything mends them."""
    offers = {note: Offer(note, ()) for note in assumptions.notes if note.startswith(WARNING)}
    offers |= {offer.sentence: offer for offer in assumptions.offers}
    for at, offer in enumerate(offers.values()):
        with _row():
            if offer.sentence.startswith(WARNING):
                st.warning(plain(offer.sentence.removeprefix(WARNING)), icon=":material/warning:")
            else:
                st.info(plain(offer.sentence), icon=":material/info:")
            _show_mends(offer.mends, f"offer:{at}", attempt)


def show_notes(assumptions: Assumptions) -> None:
    offered = {offer.sentence for offer in assumptions.offers}
    if notes := [note for note in assumptions.notes if not note.startswith(WARNING) and note not in offered]:
        st.caption("\n".join(f"- {plain(note)}" for note in notes))


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def _show_mends(mends: Sequence[Mend], place: str, attempt: Attempt) -> None:
    for mend in mends:
        # A new key for each reading, so that a control never shows what was typed for another fault.
        key = f"{attempt.key}:{place}:{hash(mend)}:{len(attempt.earlier_options)}"
        if mend.value is None:
            _ask_for_value(mend, key, attempt)
        else:
            st.button(plain(mend.label), key=key, on_click=attempt.mend, args=(mend,))


def _ask_for_value(mend: Mend, key: str, attempt: Attempt) -> None:
    def take() -> None:
        attempt.mend(mend, st.session_state[key] or "")

    looks: dict[str, Any] = {
        "placeholder": mend.label,
        "label_visibility": "collapsed",
        "width": _INPUT_WIDTH,
    }
    label = plain(f"{mend.label} for {mend.key}")
    if mend.option == "rename" and attempt.assumptions and attempt.assumptions.sites:
        st.selectbox(label, list(attempt.assumptions.sites), index=None, key=key, on_change=take, **looks)
    else:
        st.text_input(label, key=key, on_change=take, **looks)
