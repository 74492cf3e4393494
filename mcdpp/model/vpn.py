"""The customer's VPN: the pairs of sites that each need a line."""

from dataclasses import dataclass

from mcdpp.model.errors import InputError, suggest
from mcdpp.model.network import Network

MAX_DEMANDS = 5_000


@dataclass(frozen=True, slots=True)
class Demand:
    """One line to lease between two different nodes."""

    source: str
    target: str

    def __post_init__(self) -> None:
        for site in (self.source, self.target):
            if not isinstance(site, str) or not site.strip():
                raise InputError(f"A demand needs the names of two nodes as text, not {site!r}.")
        if self.source == self.target:
            raise InputError(f"A demand joins '{self.source}' to itself; it needs two different sites.")


@dataclass(frozen=True, slots=True)
class Vpn:
    """Demands in a fixed order. A pair may repeat: each repeat is a line of its own."""

    demands: tuple[Demand, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "demands", tuple(self.demands))
        if len(self.demands) > MAX_DEMANDS:
            raise InputError(f"The VPN has {len(self.demands):,} demands; the limit is {MAX_DEMANDS:,}.")

    @property
    def sites(self) -> tuple[str, ...]:
        """The nodes where demands end, in order of first mention."""
        return tuple(dict.fromkeys(end for demand in self.demands for end in (demand.source, demand.target)))

    def require_sites_in(self, network: Network) -> None:
        """Raise `InputError` unless every site is a node of `network`."""
        names = network.node_by_name
        for number, demand in enumerate(self.demands, start=1):
            for site in (demand.source, demand.target):
                if site not in names:
                    hint = suggest(site, names)
                    raise InputError(f"Demand {number} ends at '{site}', which is not in the network.{hint}")
