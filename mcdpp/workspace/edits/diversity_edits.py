"""Edits of diversity groups. Lines go by their numbers, from 1."""

from collections.abc import Collection
from dataclasses import replace

from mcdpp.model import Demand, InputError, Vpn
from mcdpp.workspace.edits.risk_group_edits import toggled
from mcdpp.workspace.edits.vpn_edits import set_demands
from mcdpp.workspace.project import Project, unused_name


def set_diversity_group(project: Project, numbers: Collection[int], group: str) -> Project:
    """The group holds these lines and no others."""
    if any(not 1 <= number <= len(project.vpn.demands) for number in numbers):
        raise InputError("The VPN has changed; pick the lines again.")
    demands = (
        demand
        if (number in numbers) == (group in demand.diversity_group)
        else replace(demand, diversity_group=toggled(demand.diversity_group, group))
        for number, demand in enumerate(_with_plain_group(project.vpn, group), 1)
    )
    return set_demands(project, demands)


def toggle_line(project: Project, number: int, group: str) -> Project:
    return set_diversity_group(project, {*project.vpn.diversity_groups.get(group, ())} ^ {number}, group)


def rename_diversity_group(project: Project, group: str, new_name: str) -> Project:
    if not new_name:
        raise InputError("A diversity group needs a name.")
    if new_name != group and new_name in project.vpn.diversity_groups:
        raise InputError(f"Another diversity group is named '{new_name}'.")
    demands = (
        replace(demand, diversity_group=tuple(new_name if g == group else g for g in demand.diversity_group))
        for demand in _with_plain_group(project.vpn, group)
    )
    return set_demands(project, demands)


def unpaired(vpn: Vpn) -> list[int]:
    """The lines that are in no diversity group."""
    grouped = {number for numbers in vpn.diversity_groups.values() for number in numbers}
    return [number for number in range(1, len(vpn.demands) + 1) if number not in grouped]


def make_diverse_pairs(project: Project) -> Project:
    """Each line without a group gets a twin. It has the same limits, but is not told where to run."""
    vpn = project.vpn
    alone, groups = set(unpaired(vpn)), set(vpn.diversity_groups)
    names, demands = {demand.name for demand in vpn.demands}, []
    for number, demand in enumerate(vpn.demands, 1):
        if number not in alone:
            demands.append(demand)
            continue
        group = unused_name(demand.name or f"{demand.source} – {demand.target}", groups)
        name = demand.name and unused_name(f"{demand.name} backup", names)
        groups.add(group)
        names.add(name)
        first = replace(demand, diversity_group=(group,))
        demands += first, replace(first, name=name, pinned=(), via=())
    return set_demands(project, demands)


def _with_plain_group(vpn: Vpn, group: str) -> list[Demand]:
    """A pair that `diverse_from` makes becomes an ordinary group, so that it can be edited like one."""
    demands = list(vpn.demands)
    if group in vpn.diversity_groups and not any(group in demand.diversity_group for demand in demands):
        pair = vpn.diversity_groups[group]
        for number, other in (pair, pair[::-1]):
            demand, partner = demands[number - 1], demands[other - 1].name
            demands[number - 1] = replace(
                demand,
                diversity_group=(*demand.diversity_group, group),
                diverse_from=tuple(name for name in demand.diverse_from if name != partner),
            )
    return demands
