"""Edits of a project's VPNs, and the templates that make demands from a list of sites."""

import secrets
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, product
from typing import Any

from mcdpp.analysis.matching import unpinned
from mcdpp.model import Demand, InputError, Vpn
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.workspace.project import Project, unused_name


@dataclass(frozen=True)
class Template:
    description: str
    least_sites: int
    pairs: Callable[[Sequence[str]], Iterable[tuple[str, str]]]

    def demands(self, sites: Sequence[str]) -> tuple[Demand, ...]:
        if len(sites) < self.least_sites:
            raise InputError(f"Pick at least {self.least_sites} sites.")
        demands = tuple(Demand(*pair) for pair in islice(self.pairs(sites), MAX_DEMANDS + 1))
        if len(demands) > MAX_DEMANDS:
            raise InputError(f"These sites make more than the limit of {MAX_DEMANDS:,} demands.")
        return demands


TEMPLATES = {
    "Hub and spoke": Template(
        "The first site is the hub. Every other site gets one line to it.",
        2,
        lambda sites: product(sites[:1], sites[1:]),
    ),
    "Dual-homed hub": Template(
        "The first two sites are hubs. Every other site gets one line to each.",
        3,
        lambda sites: product(sites[:2], sites[2:]),
    ),
    "Ring": Template(
        "One line from each site to the next, and from the last to the first.",
        3,
        lambda sites: zip(sites, [*sites[1:], sites[0]], strict=True),
    ),
    "Full mesh": Template("One line between every two sites.", 2, lambda sites: combinations(sites, 2)),
}


def set_demands(project: Project, demands: Iterable[Demand]) -> Project:
    return project.with_vpn(replace(project.vpn, demands=tuple(demands)))


def add_demands(project: Project, demands: Iterable[Demand]) -> Project:
    return set_demands(project, (*project.vpn.demands, *demands))


def delete_demand(project: Project, index: int, source: str, target: str) -> Project:
    demands = _demands_with(project, index, source, target)
    return set_demands(project, demands[:index] + demands[index + 1 :])


def set_rules(project: Project, index: int, source: str, target: str, **rules: Any) -> Project:
    """`rules` are fields of `Demand`. The others stay as they are."""
    demands = _demands_with(project, index, source, target)
    return set_demands(project, (*demands[:index], replace(demands[index], **rules), *demands[index + 1 :]))


def unpin_all(project: Project) -> Project:
    return project.with_vpn(unpinned(project.vpn))


def _demands_with(project: Project, index: int, source: str, target: str) -> tuple[Demand, ...]:
    """The VPN's demands, if the one that the user saw is still in its place."""
    demands = project.vpn.demands
    if not 0 <= index < len(demands) or (demands[index].source, demands[index].target) != (source, target):
        raise InputError(f"The demand from '{source}' to '{target}' has changed; select it again.")
    return demands


def add_vpn(project: Project, vpn: Vpn) -> Project:
    """The new VPN becomes the one shown. If the only VPN so far is empty, a filled one takes its place."""
    vpns = {} if vpn.demands and len(project.vpns) == 1 and not project.vpn.demands else project.vpns
    name = unused_name(vpn.name.strip() or f"VPN {len(vpns) + 1}", (other.name for other in vpns.values()))
    vpn_id = secrets.token_hex(4)
    return replace(project, vpns=vpns | {vpn_id: replace(vpn, name=name)}, vpn_id=vpn_id)


def rename_vpn(project: Project, name: str) -> Project:
    name = name.strip()
    if not name:
        raise InputError("A VPN needs a name.")
    if any(vpn.name == name for vpn_id, vpn in project.vpns.items() if vpn_id != project.vpn_id):
        raise InputError(f"Another VPN is named '{name}'.")
    return project.with_vpn(replace(project.vpn, name=name))


def delete_vpn(project: Project) -> Project:
    """A project always has a VPN: the last one gives way to an empty one."""
    vpns = {vpn_id: vpn for vpn_id, vpn in project.vpns.items() if vpn_id != project.vpn_id}
    vpns = vpns or {secrets.token_hex(4): Vpn(name="VPN 1")}
    return replace(project, vpns=vpns, vpn_id=next(iter(vpns)))
