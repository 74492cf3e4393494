"""The network that an upload gave: its size, and its picture if it is on the map."""

import streamlit as st

from mcdpp.formats.networks import NetworkReading
from mcdpp.model import Vpn
from mcdpp.ui.canvas.thumbnail import thumbnail_svg
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.importing.map_preview import show_map
from mcdpp.wording import counted

_MOST_LINKS_DRAWN = 3_000


def show_network(reading: NetworkReading, attempt: Attempt) -> NetworkReading:
    """A control here changes the reading through `attempt.set(option, value)`."""
    network = reading.network
    sizes = f"Read {counted(len(network.nodes), 'node')} and {counted(len(network.links), 'link')}"
    risks = f", with {counted(len(network.risk_groups), 'risk group')}" if network.risk_groups else ""
    if any(link.geometry for link in network.links):
        show_map(reading, attempt, f"{sizes}{risks}.")
        return reading
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"{sizes}{risks}.", icon=":material/check:")
        was_placed = attempt.options.get("places") == "towns"
        if was_placed and len(network.links) <= _MOST_LINKS_DRAWN:
            st.image(thumbnail_svg(network, Vpn(), ()), width=320)
    return reading
