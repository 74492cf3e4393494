"""The samples in sample_networks/, as its index.toml lists them."""

import tomllib
from dataclasses import dataclass
from functools import cache

from mcdpp.formats import read_network, read_routes, read_vpn
from mcdpp.model import Disjoint, Network, Route, Vpn
from mcdpp.paths import app_root

_FOLDER = app_root() / "sample_networks"


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    credit: str
    disjoint: Disjoint
    """The mode that shows what the description says."""
    network_file: str
    vpn_file: str
    routes_file: str
    """Its routes, for the picture on Start, which cannot wait for a solve. They will do for an audit too."""

    def load(self) -> tuple[Network, Vpn]:
        network = read_network(_FOLDER / self.network_file)
        return network, read_vpn(_FOLDER / self.vpn_file, network)

    def routes(self, network: Network) -> tuple[Route, ...]:
        return read_routes(_FOLDER / self.routes_file, network)


@cache
def list_samples() -> tuple[Sample, ...]:
    index = tomllib.loads((_FOLDER / "index.toml").read_text(encoding="utf-8"))
    return tuple(Sample(key, **fields) for key, fields in index.items())
