"""The customer's VPN: its demands, and which of them are to be diverse from each other."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from mcdpp.model.demand import Demand
from mcdpp.model.errors import DemandError, InputError, suggest
from mcdpp.model.network import Network

MAX_DEMANDS = 5_000


@dataclass(frozen=True)
class Vpn:
    """Demands in a fixed order, numbered from 1. A pair may repeat: each repeat is a line of its own."""

    demands: tuple[Demand, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "demands", tuple(self.demands))
        if len(self.demands) > MAX_DEMANDS:
            raise InputError(f"The VPN has {len(self.demands):,} demands; the limit is {MAX_DEMANDS:,}.")
        _ = self.diversity_groups

    @property
    def sites(self) -> tuple[str, ...]:
        """The nodes where demands end, in order of first mention."""
        return tuple(dict.fromkeys(end for demand in self.demands for end in (demand.source, demand.target)))

    @cached_property
    def diversity_groups(self) -> Mapping[str, tuple[int, ...]]:
        """The numbers of each group's demands. `diverse_from` makes groups of two, named after both."""
        members: dict[str, list[int]] = defaultdict(list)
        for number, demand in enumerate(self.demands, start=1):
            for group in dict.fromkeys(demand.diversity_group):
                members[group].append(number)
        groups = {name: tuple(numbers) for name, numbers in members.items()}
        for pair in self._named_pairs():
            name = " / ".join(self.demands[number - 1].name or f"line {number}" for number in pair)
            while name in groups:
                name += "'"
            groups[name] = pair
        return groups

    @cached_property
    def with_rules(self) -> Mapping[int, Demand]:
        """The demands that have rules, by their numbers."""
        return {number: demand for number, demand in enumerate(self.demands, start=1) if demand.has_rules}

    def label(self, number: int) -> str:
        """'3', or '3 (Backup)' for a demand with a name."""
        name = self.demands[number - 1].name
        return f"{number} ({name})" if name else str(number)

    def part(self, numbers: Iterable[int]) -> "Vpn":
        """These demands alone, diverse from each other exactly where they are in the whole VPN."""
        demands = [self.demands[number - 1] for number in numbers]
        if self.diversity_groups:
            names = {demand.name for demand in demands}
            demands = [
                replace(d, diverse_from=tuple(n for n in d.diverse_from if n in names)) for d in demands
            ]
            if demands and not any(demand.diversity_group or demand.diverse_from for demand in demands):
                # Without any group, all would be diverse from each other.
                demands[0] = replace(demands[0], diversity_group=(demands[0].name or "alone",))
        return Vpn(tuple(demands), self.name)

    def require_sites_in(self, network: Network) -> None:
        """Raise `InputError` unless every site, and all that the rules name or measure, is in `network`."""
        names, ruled = network.node_by_name, self.with_rules
        for number, demand in enumerate(self.demands, start=1):
            if not ruled and demand.source in names and demand.target in names:
                continue
            try:
                demand.require_fit(network)
            except InputError as error:
                raise DemandError(number, str(error)) from None
        for what, measure, lack in (
            ("length", network.length_of, "no length"),
            ("latency", network.latency_of, "no latency and no length"),
        ):
            if any(getattr(demand, f"max_{what}") is not None for demand in ruled.values()):
                for link in network.links:
                    if measure(link) is None:
                        raise InputError(
                            f"A demand has a limit on {what}, but link '{link.id}' has {lack}, "
                            "and its ends have no positions."
                        )

    def _named_pairs(self) -> Iterable[tuple[int, int]]:
        bearers = defaultdict(list)
        for number, demand in enumerate(self.demands, start=1):
            if demand.name:
                bearers[demand.name].append(number)
        pairs: dict[tuple[int, int], None] = {}
        for number, demand in enumerate(self.demands, start=1):
            for name in demand.diverse_from:
                lead, others = f"It is to be diverse from '{name[:200]}', but", bearers.get(name)
                if not others:
                    raise DemandError(
                        number, f"{lead} no demand has that name.{suggest(name[:200], bearers)}"
                    )
                if len(others) > 1:
                    raise DemandError(number, f"{lead} {len(others)} demands have that name.")
                pairs[min(number, *others), max(number, *others)] = None
        return pairs
