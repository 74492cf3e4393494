"""Lets the user pick a VPN from the demands in a file."""

from collections.abc import Sequence

import streamlit as st

from mcdpp.formats.build.demands import make_vpn
from mcdpp.formats.parsing.faults import blaming
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model import InputError, Network, Vpn
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.ui.importing.review import show_error
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.wording import counted


def pick_vpn(
    demands: Sequence[DraftDemand],
    network: Network,
    name: str,
    key: str,
    file_name: str = "",
    optional: bool = False,
) -> Vpn | None:
    """A plain list is taken whole; from a traffic matrix, which no network could route, the user picks."""
    is_matrix = any(demand.traffic is not None for demand in demands)
    numbers = None
    if optional or is_matrix:
        label = f"VPN “{plain(name)}”: take all {counted(len(demands), 'demand')}"
        if len(demands) > MAX_DEMANDS or not st.checkbox(label, value=not is_matrix, key=f"{key}:all"):
            numbers = _picked(demands, key)
            if not numbers:
                return None
    try:
        with blaming(file_name):
            vpn = make_vpn(demands, network, name, numbers)
    except InputError as error:
        show_error(error)
        return None
    sizes = f"{counted(len(vpn.demands), 'demand')} between {len(vpn.sites):,} sites"
    st.success(f"Read a VPN of {sizes}.", icon=":material/check:")
    return vpn


def _picked(demands: Sequence[DraftDemand], key: str) -> list[int]:
    def wording(index: int) -> str:
        demand = demands[index]
        traffic = "" if demand.traffic is None else f" · traffic {amount(demand.traffic)}"
        return f"{index + 1}. {demand.source} – {demand.target}{traffic}"

    busiest = sorted(range(len(demands)), key=lambda index: -(demands[index].traffic or 0))[:MAX_DEMANDS]
    chosen = st.multiselect(
        "Demands to take as a VPN",
        busiest,
        format_func=wording,
        key=f"{key}:some:{len(demands)}",
        placeholder="Type a site's name",
    )
    return [index + 1 for index in chosen]
