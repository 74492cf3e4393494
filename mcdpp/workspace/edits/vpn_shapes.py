"""The templates that make demands from a list of sites."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, product, starmap

from mcdpp.model import Demand, InputError
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.workspace.edits.vpn_edits import set_demands
from mcdpp.workspace.project import Project, unused_name

EARLIER_LINES = "Earlier lines"


@dataclass(frozen=True)
class Template:
    description: str
    least_sites: int
    lines: Callable[[Sequence[str]], Iterable[Demand]]

    def demands(self, sites: Sequence[str]) -> tuple[Demand, ...]:
        if len(sites) < self.least_sites:
            raise InputError(f"Pick at least {self.least_sites} sites.")
        demands = tuple(islice(self.lines(sites), MAX_DEMANDS + 1))
        if len(demands) > MAX_DEMANDS:
            raise InputError(f"These sites make more than the limit of {MAX_DEMANDS:,} demands.")
        return demands


TEMPLATES = {
    "Dual-homed hub": Template(
        "The first two sites are hubs. Every other site gets two diverse lines, one to each.",
        3,
        lambda sites: (Demand(hub, site, diversity_group=(site,)) for site in sites[2:] for hub in sites[:2]),
    ),
    "Hub and spoke": Template(
        "The first site is the hub. Every other site gets one line to it.",
        2,
        lambda sites: starmap(Demand, product(sites[:1], sites[1:])),
    ),
    "Ring": Template(
        "One line from each site to the next, and from the last to the first.",
        3,
        lambda sites: map(Demand, sites, [*sites[1:], sites[0]]),
    ),
    "Full mesh": Template(
        "One line between every two sites.", 2, lambda sites: starmap(Demand, combinations(sites, 2))
    ),
}


def add_template(project: Project, demands: Sequence[Demand], title: str) -> Project:
    """Lines without groups are all diverse only in a VPN without any, so beside groups they get their own."""
    present, taken = project.vpn.demands, set(project.vpn.diversity_groups)
    wishes = dict.fromkeys(group for demand in demands for group in demand.diversity_group)
    names: dict[str, str] = {}
    for wish in wishes:
        taken.add(names.setdefault(wish, unused_name(wish, taken)))
    added = [replace(d, diversity_group=tuple(names[g] for g in d.diversity_group)) for d in demands]
    if project.settings.promise.at_most is None and bool(wishes) != bool(project.vpn.diversity_groups):
        if wishes:
            present = _in_one_group(present, unused_name(EARLIER_LINES, taken))
        else:
            added = list(_in_one_group(added, unused_name(title, taken)))
    return set_demands(project, (*present, *added))


def _in_one_group(demands: Sequence[Demand], group: str) -> tuple[Demand, ...]:
    return tuple(replace(d, diversity_group=(group,)) for d in demands) if demands[1:] else tuple(demands)
