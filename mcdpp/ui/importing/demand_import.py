"""Makes a VPN of the demands in a file, or of those that the user picks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from mcdpp.formats.build.demands import make_vpn
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import blaming
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model import InputError, Network, Vpn
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.importing.findings import show_faults
from mcdpp.ui.importing.review import read_and_review
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.wording import counted

Demands = Sequence[DraftDemand]


@dataclass(frozen=True)
class ImportedVpn:
    vpn: Vpn | None = None
    is_faulty: bool = False
    """There is a VPN that the user wants, but it has to be mended first."""


def review_vpn(
    attempt: Attempt, find: Callable[[Assumptions], Demands], network: Network, name: str, file_name: str = ""
) -> ImportedVpn:
    """A plain list is taken whole; from a traffic matrix, which no network could route, the user picks."""

    def read(assumptions: Assumptions) -> Demands:
        with assumptions.collecting(), assumptions.reading(file_name):
            demands = find(assumptions)
            if assumptions.fault_count:  # So that the faults of its demands are told along with these.
                make_vpn(demands, network, name)
        return demands

    def present(demands: Demands) -> ImportedVpn:
        numbers = _picked(demands, name, attempt.key) if is_traffic_matrix(demands) else None
        if numbers == []:
            return ImportedVpn()
        try:
            with blaming(file_name):
                vpn = make_vpn(demands, network, name, numbers)
        except InputError as error:
            show_faults(error, attempt)
            return ImportedVpn(is_faulty=True)
        sizes = f"{counted(len(vpn.demands), 'demand')} between {len(vpn.sites):,} sites"
        st.success(f"Read a VPN of {sizes}.", icon=":material/check:")
        return ImportedVpn(vpn)

    return read_and_review(attempt, read, present, depends_on=network) or ImportedVpn(is_faulty=True)


def is_traffic_matrix(demands: Demands) -> bool:
    return any(demand.traffic is not None for demand in demands)


def _picked(demands: Demands, name: str, key: str) -> list[int] | None:
    """The numbers of the demands to take; None for all."""

    def wording(index: int) -> str:
        demand = demands[index]
        traffic = "" if demand.traffic is None else f" · traffic {amount(demand.traffic)}"
        return f"{index + 1}. {demand.source} – {demand.target}{traffic}"

    label = f"VPN “{plain(name)}”: take all {counted(len(demands), 'demand')}"
    if len(demands) <= MAX_DEMANDS and st.checkbox(label, key=f"{key}:all"):
        return None
    busiest = sorted(range(len(demands)), key=lambda index: -(demands[index].traffic or 0))[:MAX_DEMANDS]
    chosen = st.multiselect(
        "Demands to take as a VPN",
        busiest,
        format_func=wording,
        key=f"{key}:some:{len(demands)}",
        placeholder="Type a site's name",
    )
    return [index + 1 for index in chosen]
