"""The network and VPN that a baseline was solved on, and what their parts are called today."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from mcdpp.model import Network, Vpn
from mcdpp.workspace.edits.following import UNCHANGED, Names, successors


@dataclass(frozen=True)
class Basis:
    network: Network
    vpn: Vpn
    names: Names = UNCHANGED
    """The new names of what has been renamed since."""

    def names_in(self, today: Network) -> Names:
        """A return to the baseline takes the new names back, and its undo brings them again."""

        def fit(names: Names) -> int:
            return sum(map(len, vars(successors(self.network, today, names)).values()))

        if self.names == UNCHANGED or today == self.network:
            return UNCHANGED
        return max(self.names, UNCHANGED, key=fit)

    def renamed(self, today: Network, again: Names) -> "Basis":
        def chained(known: Iterable[str], first: dict[str, str], then: dict[str, str]) -> dict[str, str]:
            # What is deleted does not follow the one that has taken its name.
            usurped = set(first.values()) - set(first)
            so_far = {name: first.get(name, name) for name in known if name not in usurped}
            return {old: new for old, name in so_far.items() if (new := then.get(name, name)) != old}

        network, names = self.network, self.names_in(today)
        nodes = chained(network.node_by_name, names.nodes, again.nodes)
        links = chained(network.link_by_id, names.links, again.links)
        risk_groups = chained(network.risk_groups, names.risk_groups, again.risk_groups)
        return replace(self, names=Names(nodes, links, risk_groups))
