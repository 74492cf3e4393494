"""A routing in tables: its lines, the links of the chosen one, and the load on every link."""

from functools import partial

import streamlit as st
from streamlit.column_config import ProgressColumn, TextColumn

from mcdpp.analysis import DiversityPrice, link_loads, risk_data
from mcdpp.model import Network, Route, Vpn
from mcdpp.ui.canvas.component import drawing_of, styles_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import (
    groups_text,
    labels_text,
    line_text,
    lines_text,
    link_text,
    rules_text,
    shortened,
    unbuilt_text,
)
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, percent
from mcdpp.ui.widgets.listing import NUMBER, SWATCH, show_listing
from mcdpp.wording import bandwidth_text, counted
from mcdpp.workspace.layout import tidy

_NAMED = 3


def route_table(session: Session, routes: tuple[Route, ...], price: DiversityPrice | None = None) -> None:
    network, demands = session.project.network, session.project.vpn.demands
    columns = {
        "colour": SWATCH,
        "Line": None,
        "Diversity group": TextColumn("Group", help="Its diversity groups."),
        "Hops": None,
        "Cost": NUMBER(),
        "Shortest path": NUMBER(help="Its cost if it were free to share."),
        "Extra": NUMBER(help="The price of diversity for this line."),
        "Latency": NUMBER("ms", help="Its latency. A link that states none counts 0.005 ms a km."),
        "Rules": None,
        "To be built": NUMBER("km to build", help="Its lead-ins, which are still to be built."),
    }
    is_timed = any(d.max_latency is not None for d in demands) or any(
        k.latency is not None for k in network.links
    )
    rows = []
    for index, (demand, route, style) in enumerate(
        zip(demands, routes, styles_of(session, routes), strict=True)
    ):
        part = price and price.per_demand[index]
        latency = network.latency_along(route.links) if is_timed else None
        rows.append(
            (
                *(style.swatch, line_text(index + 1, demand), "; ".join(demand.diversity_group) or None),
                *(len(route.links), route.cost, part and part.cheapest, part and part.extra),
                *(latency and tidy(latency), rules_text(demand) or None),
                network.length_along(k for k in route.links if network.link_by_id[k].to_be_built) or None,
            )
        )
    show_listing("route", rows, columns, session.chosen_line, session.choose_line)


def route_details(session: Session, routes: tuple[Route, ...]) -> None:
    if (chosen := session.chosen_line) is None:
        st.caption("Select a line, here or in the picture, to see its links and its partners.")
        return
    route, network, vpn = routes[chosen], session.project.network, session.project.vpn
    links = [network.link_by_id[link_id] for link_id in route.links]
    rows = [
        (
            link.id + " (to be built)" * link.to_be_built,
            *route.nodes[hop : hop + 2],
            link.cost,
            (length := network.length_of(link)) and tidy(length, 4),
            groups_text(link) or None,
        )
        for hop, link in enumerate(links)
    ]
    columns = {
        "Link": None,
        "From": None,
        "To": None,
        "Cost": NUMBER(),
        "Length": NUMBER(),
        "Risk groups": None,
    }
    with st.container(key="route_details", gap="xsmall"):
        facts = " · ".join(_facts(network, route, on_map=drawing_of(session).layout.on_map))
        st.markdown(
            f"**Line {plain(line_text(chosen + 1, vpn.demands[chosen]))}** · {plain(facts)}  \n"
            f":gray[:small[{plain(_partners(vpn, chosen + 1, session.project.settings.promise.cap(vpn)))}]]"
        )
        show_listing("hops", rows, columns)


def load_table(session: Session, routes: tuple[Route, ...]) -> None:
    network = session.project.network
    text = partial(link_text, network)
    rows = [
        (
            *(text(load.link), load.percent),
            *(None if value is None else bandwidth_text(value) for value in (load.bandwidth, load.capacity)),
            *(len(load.demands), labels_text(session.project.vpn, load.demands)),
        )
        for load in link_loads(network, session.project.vpn, routes)
    ]
    bar = ProgressColumn(format="%.0f %%", min_value=0, max_value=100, width=110, color="blue")
    columns = {"Link": None, "Load": bar, "Bandwidth": None, "Capacity": None, "Lines": None, "Which": None}
    show_listing("loads", rows, columns)


def _facts(network: Network, route: Route, *, on_map: bool) -> list[str]:
    facts = [counted(len(route.links), "hop"), f"cost {amount(route.cost)}"]
    if (length := network.length_along(route.links)) is not None:
        facts.append(f"length {amount(tidy(length, 4))}{' km' * on_map}")
    stated = [network.link_by_id[link_id].latency is not None for link_id in route.links]
    if (on_map or any(stated)) and (latency := network.latency_along(route.links)) is not None:
        facts.append(f"{amount(tidy(latency))} ms{'' if all(stated) else ' (estimated)'}")
    if unbuilt := unbuilt_text(network, [route]):
        facts.append(unbuilt)
    if network.risk_groups:
        facts.append(f"risk groups known on {percent(risk_data(network, [route]).percent[0])}")
    return facts


def _lines_named(vpn: Vpn, numbers: list[int]) -> str:
    if len(numbers) > _NAMED:
        return lines_text(numbers)
    return f"line{'s' * (len(numbers) > 1)} {labels_text(vpn, numbers)}"


def _partners(vpn: Vpn, number: int, cap: int | None) -> str:
    if cap == 1:
        return "Diverse from every other line."
    partners = [
        f"{_lines_named(vpn, [other for other in numbers if other != number])} in group {shortened(name)}"
        for name, numbers in vpn.diversity_groups.items()
        if number in numbers and numbers[1:]
    ]
    if not partners:
        return "It has no partner: any line may share with it" + (", up to the cap." if cap else ".")
    return f"Diverse from {'; '.join(partners[:_NAMED])}{'; and more' * (len(partners) > _NAMED)}."
