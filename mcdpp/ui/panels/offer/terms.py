"""The planner's terms. They are in a dialog, since a price beside its markup gives the cost away."""

import streamlit as st

from mcdpp.model import InputError
from mcdpp.report.offer.logo import MAX_BYTES, read_logo
from mcdpp.ui.panels.rate_fields import rate_fields, save
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.formatting import editable
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.workspace.edits import offer_edits
from mcdpp.workspace.project import Project


def terms_button(session: Session) -> None:
    label = "Terms" if session.project.offering.terms.markup else "Terms and prices"
    if st.button(label, icon=":material/tune:"):
        _terms_dialog(session)


@dialog("Terms of the offer", "medium")
def _terms_dialog(session: Session) -> None:
    offering, vpn_id = session.project.offering, session.project.vpn_id
    terms = offering.terms_for(vpn_id)
    with st.form("terms", border=False):
        left, right = st.columns(2)
        texts = {
            "customer": left.text_input("Customer", terms.customer),
            "carrier": right.text_input("Carrier", terms.carrier),
            "markup": left.text_input(
                "Markup (%)", editable(terms.markup) or "", placeholder="Without one, no money is shown"
            ),
            "currency": right.text_input("Currency", terms.currency, placeholder="EUR a month"),
        }
        file = st.file_uploader(
            "Another logo" if offering.logo else "Logo",
            ["png", "jpg", "jpeg", "gif", "webp", "svg"],
            max_upload_size=MAX_BYTES // 10**6,
            help="The KMZ and the workbook cannot show an SVG.",
        )
        drops_logo = bool(offering.logo) and st.checkbox("Remove the present logo")
        with st.expander("Assumptions for downtime"):
            rates = rate_fields(terms.rates)

        def edit(project: Project) -> Project:
            if project.vpn_id != vpn_id:
                raise InputError("Another tab has turned to another VPN. Close this, and open it again.")
            if file or drops_logo:
                project = offer_edits.set_logo(project, read_logo(file.getvalue()).content if file else b"")
            return offer_edits.set_rates(offer_edits.set_terms(project, **texts), rates)

        save(session, edit)
