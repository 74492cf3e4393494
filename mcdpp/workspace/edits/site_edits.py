"""Sites that are off the network. Their lead-ins follow the lines, the promise and the cost of a km."""

import contextlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from mcdpp.analysis.finding.off_network import choose_lead_ins
from mcdpp.formats.vpns import with_sites
from mcdpp.geo.cut import require_point
from mcdpp.geo.lead_ins import build_lead_ins, lead_in, require_cost_per_km
from mcdpp.geo.lead_ins.entries import Entry, choose_entries
from mcdpp.geo.lead_ins.removal import lead_ins_by_site, without_idle_joints
from mcdpp.geo.positions import node_points
from mcdpp.geo.splitting import carried_over, usual_cost_per_km
from mcdpp.model import InputError, Network, Vpn
from mcdpp.workspace.edits.typed import typed_number
from mcdpp.workspace.edits.vpn_edits import add_vpn
from mcdpp.workspace.project import Project

Sites = Mapping[str, tuple[float, float]]

_CHOOSING_SECONDS = 3.0


def place_site(project: Project, name: str, x: float, y: float, cost: str | None = None) -> Project:
    """`cost` is that of a km of every lead-in, as typed."""
    name = name.strip()
    require_point((x, y), f"The site '{name}'")
    project = project if cost is None else set_lead_in_cost(project, cost)
    return _joined(replace(project, network=with_sites(project.network, {name: (x, y)})), [name])


def add_vpn_with_sites(project: Project, vpn: Vpn, sites: Sites, cost: float | None) -> Project:
    if not sites:
        return add_vpn(project, vpn)
    project = add_vpn(replace(project, network=with_sites(project.network, sites)), vpn)
    return _joined(set_lead_in_cost(project, cost), sites)


def typed_lead_in_cost(text: str) -> float | None:
    cost = typed_number(text, "cost of a km") if text.strip() else None
    require_cost_per_km(cost)
    return cost


def set_lead_in_cost(project: Project, cost: float | str | None) -> Project:
    cost = typed_lead_in_cost(cost) if isinstance(cost, str) else cost
    if cost == project.lead_in_cost:
        return project
    project = replace(project, lead_in_cost=cost)
    return choose_again(_redrawn(project, lead_ins_by_site(project.network)))


def choose_again(project: Project) -> Project:
    """If it has the best lead-ins already, the project stays as it is, with what was typed for them."""
    sites = lead_ins_by_site(project.network)
    ruled = _ruled_links(project.vpns.values())
    loose = {link.id for links in sites.values() for link in links} - ruled
    if not sites:
        return project
    links = tuple(link for link in project.network.links if link.id not in loose)
    chosen = _joined(_tidied(replace(project, network=replace(project.network, links=links))), sites)
    return project if _ends(chosen.network) == _ends(project.network) else chosen


def following(before: Project, after: Project) -> Project:
    """`after` with the lead-ins that it needs now. An edit of the lead-ins themselves stands."""
    if after is before or not (had := lead_ins_by_site(before.network)):
        return after
    has = lead_ins_by_site(after.network)
    if had.keys() - after.network.node_by_name.keys() and len(has) < len(had):
        return _tidied(after)
    if has != had:
        return after
    old, new = node_points(before.network), node_points(after.network)
    ends = {site: (site, *(link.target for link in links)) for site, links in has.items()}
    moved = [site for site, names in ends.items() if any(old[name] != new[name] for name in names)]
    if moved or _needs(before, has) != _needs(after, has):
        after = _redrawn(after, moved)
        # What is wrong with an order is for its solve to say, and must not stop the edit.
        with contextlib.suppress(InputError):
            return choose_again(after)
    return after


def _needs(project: Project, sites: Collection[str]) -> object:
    """All that decides on lead-ins, but for the network."""
    orders = [
        (
            [replace(d, name="", diversity_group=(), diverse_from=()) for d in vpn.demands],
            list(vpn.diversity_groups.values()),
        )
        for vpn in project.vpns.values()
        if any(site in sites for site in vpn.sites)
    ]
    return orders and (orders, project.settings.promise)


def _joined(project: Project, sites: Collection[str]) -> Project:
    """Each VPN adds the lead-ins that it lacks. A site without lines gets the shortest."""
    promise, cost = project.settings.promise, project.lead_in_cost
    for vpn_id in project.vpns:
        vpn = project.vpns[vpn_id]
        entries = choose_lead_ins(project.network, vpn, sites, promise, cost, time_limit=_CHOOSING_SECONDS)
        project = _built(project, entries)
    reached = lead_ins_by_site(project.network)
    alone = [site for site in sites if site not in reached]
    return _built(project, [e for site in alone for e in choose_entries(project.network, site, 0, {}, 1)])


def _built(project: Project, entries: list[Entry]) -> Project:
    if not entries:
        return project
    network, pieces = build_lead_ins(project.network, entries, project.lead_in_cost)
    vpns = {vpn_id: carried_over(vpn, network, pieces) for vpn_id, vpn in project.vpns.items()}
    return replace(project, network=network, vpns=vpns)


def _redrawn(project: Project, sites: Collection[str]) -> Project:
    """The lead-ins of these sites from where they are now, at today's cost of a km."""
    network, cost = project.network, project.lead_in_cost
    own = {link.id for site, links in lead_ins_by_site(network).items() if site in sites for link in links}
    if not own:
        return project
    points, rate = node_points(network), usual_cost_per_km(network) if cost is None else cost
    links = tuple(lead_in(link, points, rate) if link.id in own else link for link in network.links)
    return replace(project, network=replace(network, links=links))


def _tidied(project: Project) -> Project:
    demands = [demand for vpn in project.vpns.values() for demand in vpn.demands]
    nodes = {name for d in demands for name in (d.source, d.target, *d.via, *d.avoid_nodes)}
    network = without_idle_joints(project.network, nodes, _ruled_links(project.vpns.values()))
    return replace(project, network=network)


def _ruled_links(vpns: Iterable[Vpn]) -> set[str]:
    return {link_id for vpn in vpns for d in vpn.demands for link_id in (*d.pinned, *d.avoid_links)}


def _ends(network: Network) -> list[tuple[str, float, float]]:
    return sorted(
        (site, round(link.geometry[-1][0], 6), round(link.geometry[-1][1], 6))
        for site, links in lead_ins_by_site(network).items()
        for link in links
    )
