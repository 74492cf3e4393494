"""Reads a network from one file, or from a file of links and a file of nodes."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Unpack

from mcdpp.formats.build import build_network
from mcdpp.formats.build.demands import named_demands
from mcdpp.formats.build.of_links.link_limits import binds_traffic
from mcdpp.formats.build.of_maps.gap_options import with_gaps_closed
from mcdpp.formats.parsing.assumptions import Assumptions, Layer, NetworkOptions
from mcdpp.formats.parsing.faults import FileError, blaming
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.readers.detect import read_draft
from mcdpp.formats.readers.draft import Draft, DraftDemand
from mcdpp.formats.readers.maps.bundles import bundled, load_with_parts
from mcdpp.formats.readers.maps.layer_choice import require_lines
from mcdpp.formats.readers.node_table import add_nodes
from mcdpp.formats.tables.table import Table
from mcdpp.geo.separate_parts import Part, find_parts
from mcdpp.model import InputError, Network

if TYPE_CHECKING:
    from mcdpp.geo.gaps import Gap


@dataclass(frozen=True)
class NetworkReading:
    network: Network
    demands: Mapping[str, Sequence[DraftDemand]]
    """The demands that came with the network, by sheet or section, their ends given as node names."""
    layers: tuple[Layer, ...] = ()
    demand_tables: Mapping[str, Table] = field(default_factory=dict)
    """The sheets or sections that look like a VPN, also those too faulty to give `demands`."""
    gaps_left: "tuple[Gap, ...] | None" = None
    """Those that the reading found and did not close, if it looked for any."""

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return find_parts(self.network)

    @cached_property
    def gaps(self) -> "tuple[Gap, ...]":
        """Those still open, if the network is drawn. The option `close_gaps` takes their `node`."""
        if self.gaps_left is not None:
            return self.gaps_left
        if not any(link.geometry for link in self.network.links):
            return ()
        from mcdpp.geo.gaps import find_gaps

        return find_gaps(self.network)


def read_network(
    path: StrPath, *, nodes: StrPath | None = None, **options: Unpack[NetworkOptions]
) -> Network:
    """Read a network in any format of docs/formats.md.

    `nodes` is a second file with the nodes. `Network.notes` tells what was assumed, and `options` overrule
    it, as in `cost="price"` or `directions="keep"`. Raises `InputError` if the file cannot be used.
    """
    if unknown := options.keys() - NetworkOptions.__annotations__.keys():
        raise TypeError(f"read_network() got an unexpected keyword argument '{min(unknown)}'")
    files = [part for file in (path, nodes) if file is not None for part in load_with_parts(file)]
    return read_network_files(files, Assumptions(options)).network


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for cycles would add half to its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def read_network_files(files: Sequence[SourceFile], assumptions: Assumptions) -> NetworkReading:
    """Of two files, in either order, one holds the links and the other the nodes."""
    files = bundled(files)
    if not 1 <= len(files) <= 2:
        raise InputError("A network is one file, or a file of links and a file of nodes.")
    assumptions.several_files = len(files) > 1
    with assumptions.collecting():
        return _read_files(files, assumptions)


def _read_files(files: Sequence[SourceFile], assumptions: Assumptions) -> NetworkReading:
    drafts = []
    for file in files:
        with assumptions.reading(file.name):
            drafts.append((read_draft(file, assumptions), file))
    (draft, file), *others = sorted(drafts, key=lambda entry: not entry[0].links)
    for other, other_file in others:
        with blaming(other_file.name):
            _add_node_file(draft, other, other_file.name)
    with assumptions.reading(file.name):
        draft.name = draft.name or file.stem
        require_lines(draft, assumptions)
        return build_reading(draft, assumptions)


def build_reading(draft: Draft, assumptions: Assumptions) -> NetworkReading:
    network, names = build_network(draft, assumptions)
    network, gaps = with_gaps_closed(network, assumptions, tell=any(link.is_traced for link in draft.links))
    bind = draft.is_traffic_study and binds_traffic(assumptions)
    demands = {title: named_demands(found, names, bind) for title, found in draft.demands.items()}
    return NetworkReading(network, demands, tuple(assumptions.layers.values()), draft.demand_tables, gaps)


def _add_node_file(draft: Draft, other: Draft, file_name: str) -> None:
    if other.links or not other.nodes:
        raise FileError(
            "a second file must be a table of nodes, with their names, but this one "
            f"lists {'links or demands' if other.links else 'no nodes'}."
        )
    for node in other.nodes:
        node.place = f"{node.place} of {file_name}"
    add_nodes(draft, other.nodes)
