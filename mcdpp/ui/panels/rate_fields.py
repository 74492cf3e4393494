"""The form for the assumptions behind a downtime, which Resilience and the offer share."""

import streamlit as st

from mcdpp.analysis import FailureRates
from mcdpp.model import InputError
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import editable
from mcdpp.workspace.editor import Edit

_LABELS = {
    "cuts_per_1000_km": "Cuts a year on 1,000 km",
    "repair_hours": "Hours to repair",
    "node_availability": "Availability of a node (%)",
    "default_km": "A link of unknown length (km)",
}


def rate_fields(rates: FailureRates) -> dict[str, str]:
    """What is typed, by the fields of `FailureRates`."""
    usual, texts = FailureRates(), {}
    for column, (field, label) in zip([*st.columns(2), *st.columns(2)], _LABELS.items(), strict=True):
        value, placeholder = (editable(getattr(each, field)) for each in (rates, usual))
        texts[field] = column.text_input(label, value or "", placeholder=placeholder)
    return texts


def save(session: Session, edit: Edit) -> None:
    """The button of a form in a dialog. After a mistake the dialog stays, with all that was typed."""
    if st.form_submit_button("Save", type="primary"):
        try:
            session.refresh()
            session.editor.apply(edit)
        except InputError as error:
            st.error(plain(str(error)), icon=":material/error:")
        else:
            st.rerun()
