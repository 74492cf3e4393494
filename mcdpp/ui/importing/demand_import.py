"""Makes a VPN of the demands in a file, or of those that the user picks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import streamlit as st

from mcdpp.formats.build.demands import make_vpn
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import blaming, listed
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.formats.vpns import with_sites
from mcdpp.geo.splitting import usual_cost_per_km
from mcdpp.model import InputError, Network, Vpn
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.importing.findings import show_faults
from mcdpp.ui.importing.review import read_and_review
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, editable
from mcdpp.wording import counted
from mcdpp.workspace.edits.site_edits import Sites, add_vpn_with_sites, typed_lead_in_cost
from mcdpp.workspace.project import Project

Demands = Sequence[DraftDemand]


@dataclass(frozen=True)
class ImportedVpn:
    vpn: Vpn | None = None
    is_faulty: bool = False
    """There is a VPN that the user wants, but it has to be mended first."""
    sites: Sites = field(default_factory=dict)
    """Those that are off the network."""
    lead_in_cost: float | None = None

    def added_to(self, project: Project) -> Project:
        return add_vpn_with_sites(project, self.vpn, self.sites, self.lead_in_cost) if self.vpn else project


def review_vpn(
    attempt: Attempt, find: Callable[[Assumptions], Demands], network: Network, name: str, file_name: str = ""
) -> ImportedVpn:
    """A plain list is taken whole; from a traffic matrix, which no network could route, the user picks."""

    def read(assumptions: Assumptions) -> Demands:
        with assumptions.collecting(), assumptions.reading(file_name):
            demands = find(assumptions)
            if assumptions.fault_count:  # So that the faults of its demands are told along with these.
                make_vpn(demands, with_sites(network, assumptions.placed), name)
        return demands

    def present(demands: Demands) -> ImportedVpn:
        numbers = _picked(demands, name, attempt.key) if is_traffic_matrix(demands) else None
        if numbers == []:
            return ImportedVpn()
        placed = attempt.assumptions.placed if attempt.assumptions else {}
        try:
            with blaming(file_name):
                vpn = make_vpn(demands, with_sites(network, placed), name, numbers)
        except InputError as error:
            show_faults(error, attempt)
            return ImportedVpn(is_faulty=True)
        sizes = f"{counted(len(vpn.demands), 'demand')} between {len(vpn.sites):,} sites"
        st.success(f"Read a VPN of {sizes}.", icon=":material/check:")
        return ImportedVpn(vpn, sites={site: placed[site] for site in vpn.sites if site in placed})

    return read_and_review(attempt, read, present, depends_on=network) or ImportedVpn(is_faulty=True)


def ask_for_lead_in_cost(
    imported: ImportedVpn, network: Network, key: str, cost: float | None
) -> ImportedVpn:
    if not imported.sites:
        return imported
    with st.container(horizontal=True, vertical_alignment="bottom"):
        off = f"Off the network: {listed(imported.sites, 3)}. The lead-ins are still to be built."
        st.info(plain(off), icon=":material/construction:")
        typed = st.text_input(
            "Cost of a km of lead-in",
            editable(cost) or "",
            key=f"{key}:lead_in_cost",
            placeholder=f"{amount(usual_cost_per_km(network))}, as the links",
            width=190,
        )
    try:
        return replace(imported, lead_in_cost=typed_lead_in_cost(typed))
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
        return ImportedVpn(is_faulty=True)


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
