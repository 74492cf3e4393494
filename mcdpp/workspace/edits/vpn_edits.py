"""Edits of a project's VPNs and their demands."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from mcdpp.analysis.in_use.matching import unpinned
from mcdpp.model import Demand, InputError, Route, Vpn
from mcdpp.model.lines import require_routes_of
from mcdpp.workspace.edits.losses import Loss, unless_lost
from mcdpp.workspace.edits.typed import typed_fields
from mcdpp.workspace.project import Project, unused_name

Successor = tuple[Demand | None, Demand]
"""A demand as it was, or None if it is new, and as it is to be."""


def set_demands(project: Project, demands: Iterable[Demand]) -> Project:
    return project.with_vpn(replace(project.vpn, demands=tuple(demands)))


def add_demands(project: Project, demands: Iterable[Demand]) -> Project:
    return set_demands(project, (*project.vpn.demands, *demands))


def change_demands(project: Project, successors: Sequence[Successor], lost: Iterable[Loss] = ()) -> Project:
    """The one way to rename or drop demands: `diverse_from` follows, and never vanishes unasked."""
    renamed = {old.name: new.name for old, new in successors if old and old.name and new.name}
    gone = {demand.name for demand in project.vpn.demands} - renamed.keys()
    demands, losses = [], list(lost)
    for old, new in successors:
        if old and new.diverse_from and new.diverse_from == old.diverse_from:
            # A line that takes the name of a deleted one inherits nothing.
            losses += [_lost_partner(project.vpn, new, name) for name in new.diverse_from if name in gone]
            partners = tuple(renamed[name] for name in new.diverse_from if name not in gone)
            demands.append(replace(new, diverse_from=partners))
        else:
            demands.append(new)
    return unless_lost(set_demands(project, demands), losses)


def without_lost_partners(vpn: Vpn, kept: Sequence[Demand], lost: list[Loss]) -> tuple[Demand, ...]:
    """`kept`, of which none is to be diverse from a demand that is gone. Adds those rules to `lost`."""
    names, demands = {demand.name for demand in kept}, []
    for demand in kept:
        gone = [name for name in demand.diverse_from if name not in names]
        lost += [_lost_partner(vpn, demand, name) for name in gone]
        partners = tuple(name for name in demand.diverse_from if name in names)
        demands.append(replace(demand, diverse_from=partners) if gone else demand)
    return tuple(demands)


def delete_demand(project: Project, index: int, source: str, target: str) -> Project:
    demands = _demands_with(project, index, source, target)
    return change_demands(project, [(demand, demand) for demand in demands[:index] + demands[index + 1 :]])


def set_rules(project: Project, index: int, source: str, target: str, **rules: Any) -> Project:
    """`rules` are fields of `Demand`, as values or as they were typed. The others stay as they are."""
    demands = _demands_with(project, index, source, target)
    changed = replace(demands[index], **typed_fields(rules, project.network))
    return change_demands(project, [(d, changed if at == index else d) for at, d in enumerate(demands)])


def pin_all(project: Project, routes: Sequence[Route]) -> Project:
    """`routes` has one for each demand, in their order."""
    require_routes_of(project.vpn, routes)
    pairs = zip(project.vpn.demands, routes, strict=True)
    return set_demands(project, (replace(demand, pinned=route.links) for demand, route in pairs))


def unpin_all(project: Project) -> Project:
    return project.with_vpn(unpinned(project.vpn))


def _lost_partner(vpn: Vpn, demand: Demand, name: str) -> Loss:
    return Loss(vpn.name, demand, f"the rule to be diverse from '{name}'")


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
