"""Every VPN of the project priced into one table, each as if it had the network to itself."""

import streamlit as st

from mcdpp.analysis.many_solves.export_rows import batch_table
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.downloads import table_menu
from mcdpp.ui.widgets.listing import NUMBER, show_listing
from mcdpp.ui.widgets.outcome import STATUSES, mode_badges
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.wording import counted
from mcdpp.workspace.background.tasks import BATCH, batch_job


def controls(session: Session) -> None:
    is_active = session.answers.is_working_on(BATCH)
    st.button(
        "Price all",
        type="primary",
        icon=":material/play_arrow:",
        width=144,
        disabled=is_active,
        on_click=session.start,
        args=(batch_job,),
    )


def table(session: Session) -> None:
    run = session.answers.current(BATCH)
    if run and run.is_active:
        show_progress(session, BATCH, "Pricing VPNs")
        return
    show_trouble(session, run, BATCH)
    if not (run and run.batch):
        vpns = counted(len(session.project.vpns), "VPN")
        advice = f"Press **Price all** to solve this project's {vpns}. **VPN › Upload** adds more from files."
        st.info(advice, icon=":material/compare_arrows:")
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        remark = "Each VPN is priced as if it had the network to itself."
        st.markdown(f"{mode_badges(run.settings)} {remark}", width="stretch")
        table_menu("VPNs", batch_table(run.batch), f"{session.project.name} VPNs")
    rows = [(q.name, q.demands, STATUSES[q.status].label, q.cost, q.reason) for q in run.batch.quotes]
    columns = {
        "VPN": None,
        "Lines": None,
        "Status": None,
        "Cost": NUMBER(),
        "Why": st.column_config.TextColumn(),
    }
    show_listing("quotes", rows, columns)
