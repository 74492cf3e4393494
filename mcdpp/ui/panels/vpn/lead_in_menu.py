"""The lead-ins of sites that are off the network, and what a km of them costs."""

import streamlit as st

from mcdpp.geo.lead_ins.removal import lead_ins_by_site
from mcdpp.geo.splitting import usual_cost_per_km
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.captions import shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, editable
from mcdpp.wording import counted, distance
from mcdpp.workspace.edits import site_edits

_SITES_LISTED = 12


def lead_in_menu(session: Session) -> None:
    project = session.project
    if not (sites := lead_ins_by_site(project.network)):
        return
    with st.popover("Lead-ins", icon=":material/construction:"), st.container(width=360):
        st.text_input(
            "Cost of a km of lead-in",
            placeholder=f"{amount(usual_cost_per_km(project.network))}, as the network's links",
            **bound(
                session, "lead_in_cost", editable(project.lead_in_cost) or "", site_edits.set_lead_in_cost
            ),
        )
        listed = [
            f"- **{plain(shortened(site))}**: {counted(len(links), 'lead-in')},"
            f" {distance(1000 * sum(k.length or 0 for k in links))},"
            f" cost {amount(sum(k.cost for k in links))}"
            for site, links in sites.items()
        ]
        more = [f"- and {len(listed) - _SITES_LISTED:,} more"] if listed[_SITES_LISTED:] else []
        st.markdown("\n".join(listed[:_SITES_LISTED] + more))
        st.caption("They are straight and still to be built, and follow the lines and the promise.")
        st.button(
            "Choose them again",
            help="After an edit of the network, others may serve better.",
            on_click=session.editing(site_edits.choose_again),
        )
