"""Reads a VPN from a table, or from the demands inside a network file."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Unpack

from mcdpp.formats.build.demands import make_vpn, named_demands, renamed_demands
from mcdpp.formats.build.of_links.link_limits import binds_traffic
from mcdpp.formats.build.of_nodes.ends import resolve_ends
from mcdpp.formats.build.of_nodes.node_names import name_nodes
from mcdpp.formats.build.unused import report_columns
from mcdpp.formats.parsing.assumptions import WARNING, Assumptions, TableOptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.readers.demand_table import read_demands
from mcdpp.formats.readers.detect import read_content
from mcdpp.formats.readers.draft import Draft, DraftDemand, Point
from mcdpp.formats.readers.link_list import choose_sheets, note_unused_tables
from mcdpp.formats.readers.node_link import demands_with_rules
from mcdpp.formats.tables.placed_sites import (
    is_sheet_of_sites,
    km_to_network,
    place_bare_points,
    with_sites_named,
)
from mcdpp.formats.tables.sections import split_sections
from mcdpp.formats.tables.sheets import vpn_sheet
from mcdpp.formats.tables.table import Table
from mcdpp.model import Network, Node, Vpn

_FAR_KM = 200


def read_vpn(
    path: StrPath, network: Network, *, demands: Iterable[int] | None = None, **options: Unpack[TableOptions]
) -> Vpn:
    """Read a VPN whose sites are nodes of `network`, from CSV, Excel or a network file with demands.

    `demands` picks some of the file's demands by their numbers, from 1. `options` name the columns, sheet
    or encoding where they cannot be told. Raises `InputError` if the file cannot be used.
    """
    if unknown := options.keys() - TableOptions.__annotations__.keys():
        raise TypeError(f"read_vpn() got an unexpected keyword argument '{min(unknown)}'")
    file, assumptions = SourceFile.load(path), vpn_assumptions(options)
    vpn = read_vpn_file(file, network, assumptions, demands)
    for note in assumptions.notes:  # A VPN has no place for notes, and a rule must not vanish in silence.
        logging.getLogger("mcdpp").log(
            logging.WARNING if note.startswith(WARNING) else logging.INFO, "%s: %s", file.name, note
        )
    return vpn


def vpn_assumptions(options: TableOptions) -> Assumptions:
    return Assumptions(options, flag_prefix="--vpn-")


def read_vpn_file(
    file: SourceFile, network: Network, assumptions: Assumptions, numbers: Iterable[int] | None = None
) -> Vpn:
    with assumptions.collecting(), assumptions.reading(file.name):
        found = find_demands(file, network, assumptions)
        if assumptions.placed:
            raise FileError(
                f"it has sites that are off the network: {listed(assumptions.placed)}.",
                remedy="join_sites() reads such a VPN, and joins them by lead-ins.",
            )
        return make_vpn(found, network, file.stem, None if numbers is None else _picked(len(found), numbers))


def read_vpn_and_sites(
    file: SourceFile, network: Network, assumptions: Assumptions, numbers: Iterable[int] | None = None
) -> tuple[Network, Vpn]:
    """The sites in `assumptions.placed` become nodes of the network, as yet without links."""
    with assumptions.collecting(), assumptions.reading(file.name):
        found = find_demands(file, network, assumptions)
        picked = None if numbers is None else _picked(len(found), numbers)
        vpn = make_vpn(found, with_sites(network, assumptions.placed), file.stem, picked)
    return with_sites(network, {s: assumptions.placed[s] for s in vpn.sites if s in assumptions.placed}), vpn


def with_sites(network: Network, sites: Mapping[str, Point]) -> Network:
    nodes = [Node(name, *point) for name, point in sites.items()]
    return replace(network, nodes=(*network.nodes, *nodes)) if nodes else network


def find_demands(file: SourceFile, network: Network, assumptions: Assumptions) -> Sequence[DraftDemand]:
    """All demands of a file, not yet checked: a traffic matrix holds more than any VPN."""
    assumptions.sites = network.node_by_name
    with assumptions.collecting(), assumptions.reading(file.name):
        content = read_content(file, assumptions)
        if isinstance(content, Draft):
            return mended_demands(_demands_of_draft(content, assumptions), assumptions)
        table, *others = tables = split_sections(content, assumptions)
        if others:
            (table,) = choose_sheets(tables, [vpn_sheet(tables)], "demands", assumptions)
            note_unused_tables(
                [t for t in tables if t is not table and not is_sheet_of_sites(t, network, assumptions)],
                assumptions,
                "demand",
            )
        table = with_sites_named(table, network, assumptions)
        found = demands_of_table(table, with_sites(network, assumptions.placed), assumptions)
        ends = [end for demand in found for end in (demand.source, demand.target)]
        place_bare_points(ends, network, assumptions)
        assumptions.placed = {end: assumptions.placed[end] for end in ends if end in assumptions.placed}
        for site, point in assumptions.placed.items():
            if (km := km_to_network(point, network)) > _FAR_KM:
                assumptions.warn(
                    f"{quoted(site)} is {km:,.0f} km from the nearest node. Are its coordinates right?"
                )
        return found


def demands_of_table(table: Table, network: Network, assumptions: Assumptions) -> Sequence[DraftDemand]:
    assumptions.sites = network.node_by_name
    with assumptions.collecting():
        found = mended_demands(read_demands(table, network.node_by_name, assumptions), assumptions)
    return _without_loops(found, assumptions)


def mended_demands(demands: Sequence[DraftDemand], assumptions: Assumptions) -> Sequence[DraftDemand]:
    """With the options `corrections` and `rename` applied."""
    if corrections := Corrections(assumptions):
        demands = [demand for demand in demands if not corrections.drops(demand.place)]
        corrections.require_all_applied()
    report_columns(assumptions.columns, assumptions)
    for old, new in (renamed := assumptions.entries("rename")).items():
        assumptions.note(f"{quoted(old)} was read as {quoted(new)}.")
    return renamed_demands(demands, renamed) if renamed else demands


def _without_loops(demands: Sequence[DraftDemand], assumptions: Assumptions) -> Sequence[DraftDemand]:
    """A row from a site to itself needs no route. If there are no other rows, it stays and is refused."""
    loops = [demand for demand in demands if demand.source and demand.source == demand.target]
    if not loops or len(loops) == len(demands):
        return demands
    places = ", ".join(f"{quoted(loop.source)} ({loop.place})" for loop in loops[:5])
    assumptions.note(f"Left out {len(loops)} of the demands, for joining a site to itself: {places}.")
    return [demand for demand in demands if demand.source != demand.target or not demand.source]


def _demands_of_draft(draft: Draft, assumptions: Assumptions) -> Sequence[DraftDemand]:
    if draft.demands:
        bind = draft.is_traffic_study and binds_traffic(assumptions)
        names = {}
        if draft.nodes:
            quiet = Assumptions({"names": assumptions.options.get("names")})
            resolve_ends(draft, quiet)
            names = name_nodes(draft, quiet)
        return named_demands(next(iter(draft.demands.values())), names, bind)
    if draft.links and not draft.nodes:  # A bare JSON list of pairs.
        return demands_with_rules(draft.links, assumptions)
    raise FileError("this is a network without demands. A VPN is a table with two sites a row.")


def _picked(count: int, numbers: Iterable[int]) -> list[int]:
    picked = []
    for number in numbers:
        if not 1 <= number <= count:
            raise FileError(f"there is no demand {number}; they are numbered from 1 to {count:,}.")
        picked.append(number)
    return picked
