"""An edit that changes only names changes no answer, so the runs take the new names and stay current."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import msgspec

from mcdpp.model import Network, Vpn
from mcdpp.workspace.background.runs import ALL_VPNS, Run
from mcdpp.workspace.edits.following import Names
from mcdpp.workspace.project import Project

T = TypeVar("T")

_KIND_OF_FIELD = {
    **dict.fromkeys(("source", "target", "nodes", "via", "avoid_nodes"), "node"),
    **dict.fromkeys(("id", "link", "links", "skipped", "pinned", "avoid_links", "without"), "link"),
    **dict.fromkeys(("risk_groups", "groups", "avoid_srlg"), "group"),
}
_PROSE = ("reason", "faults", "sentence")


class Renaming:
    """What `before` and `after` call the nodes, links, risk groups and lines that stand in the same place."""

    def __init__(self, before: Project, after: Project) -> None:
        self._before, self._after = before, after
        old, new = before.network, after.network
        self.names = Names(
            _changed(old.node_by_name, new.node_by_name),
            _changed(old.link_by_id, new.link_by_id),
            _changed(old.risk_groups, new.risk_groups),
        )
        self._by_kind = {"node": self.names.nodes, "link": self.names.links, "group": self.names.risk_groups}
        self._relabelled: set[str] = set()
        self._by_kind["diversity group"] = {}

    @classmethod
    def between(cls, before: Project, after: Project) -> "Renaming | None":
        """None unless some name differs, and nothing else that a result depends on."""
        if _sizes(before) != _sizes(after):
            return None
        renaming = cls(before, after)
        relabelled = [i for i, vpn in after.vpns.items() if _labels(vpn) != _labels(before.vpns[i])]
        if not (relabelled or any(renaming._by_kind.values())):
            return None
        for vpn_id in relabelled:
            old, new = before.vpns[vpn_id], after.vpns[vpn_id]
            if list(old.diversity_groups.values()) != list(new.diversity_groups.values()):
                return None
            renaming._by_kind["diversity group"] |= _changed(old.diversity_groups, new.diversity_groups)
            renaming._relabelled |= {*_names_in(old)} - {*_names_in(new)}
        return renaming if renaming._explains_all() else None

    def carried(self, run: Run, vpn_id: str) -> Run:
        """`run` under the new names. It stays out of date if it was, or if its sentences hold an old name."""
        if run.basis:
            return replace(run, basis=run.basis.renamed(self._before.network, self.names))
        renamed = self._translated(run, Run, self._line_names(vpn_id))
        old, new = (p.all_problems() if vpn_id == ALL_VPNS else p.problem(vpn_id) for p in self._both)
        is_current = run.problem == old and not self._holds_old_name(renamed)
        return replace(renamed, problem=new if is_current else "")

    @property
    def _both(self) -> tuple[Project, Project]:
        return self._before, self._after

    def _line_names(self, vpn_id: str) -> list[str]:
        return [] if vpn_id == ALL_VPNS else list(_names_in(self._after.vpns[vpn_id]))

    def _explains_all(self) -> bool:
        before, after = self._both
        network = before.network
        if any((self.names.nodes, self.names.links, self.names.risk_groups)):
            nodes = tuple(
                replace(self._translated(node, type(node)), name=self.names.nodes.get(node.name, node.name))
                for node in network.nodes
            )
            links = tuple(self._translated(link, type(link)) for link in network.links)
            network = Network(nodes, links)
        vpns = {}
        for vpn_id, vpn in before.vpns.items():
            labelled = zip(vpn.demands, _labels(after.vpns[vpn_id]), strict=True)
            demands = (replace(self._translated(demand, type(demand)), **label) for demand, label in labelled)
            vpns[vpn_id] = Vpn(tuple(demands))
        renamed = replace(before, network=network, vpns=vpns)
        return all(renamed.problem(vpn_id) == after.problem(vpn_id) for vpn_id in vpns)

    def _translated(self, value: T, kind: type[T], line_names: Sequence[str] = ()) -> T:
        walked = self._walk(msgspec.to_builtins(value), "")
        for index, route in _routes_in(walked, "") if line_names else ():
            route["name"] = line_names[index] if index < len(line_names) else ""
        return msgspec.convert(walked, kind)

    def _walk(self, value: Any, field: str) -> Any:
        if isinstance(value, dict):
            walked = {name: self._walk(item, name) for name, item in value.items()}
            for name, kind in (("name", value.get("kind")), ("diversity_group", "diversity group")):
                if isinstance(value.get(name), str) and kind in self._by_kind:
                    walked[name] = self._by_kind[kind].get(value[name], value[name])
            return walked
        if isinstance(value, list | tuple):
            return [self._walk(item, field) for item in value]
        if isinstance(value, str) and field in _KIND_OF_FIELD:
            return self._by_kind[_KIND_OF_FIELD[field]].get(value, value)
        return value

    def _holds_old_name(self, run: Run) -> bool:
        old = self._relabelled.union(*self._by_kind.values()) - {""}
        word = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, old))})(?!\w)")
        # The verdict on a routing that was found names nothing.
        told = replace(run, result=None) if run.result and run.result.routes else run
        return bool(old) and any(map(word.search, _sentences(msgspec.to_builtins(told), "")))


def _changed(old: Iterable[str], new: Iterable[str]) -> dict[str, str]:
    return {a: b for a, b in zip(old, new, strict=True) if a != b}


def _sizes(project: Project) -> tuple[int, int, int, dict[str, int]]:
    network, demands = project.network, {vpn_id: len(vpn.demands) for vpn_id, vpn in project.vpns.items()}
    return len(network.nodes), len(network.links), len(network.risk_groups), demands


def _labels(vpn: Vpn) -> list[Mapping[str, Any]]:
    return [
        {"name": d.name, "diversity_group": d.diversity_group, "diverse_from": d.diverse_from}
        for d in vpn.demands
    ]


def _names_in(vpn: Vpn) -> Iterator[str]:
    return (demand.name for demand in vpn.demands)


def _routes_in(value: Any, field: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each route of a run's own demands, with its index."""
    if isinstance(value, dict | list):
        for place, item in value.items() if isinstance(value, dict) else enumerate(value):
            if field in ("routes", "subject", "changed"):
                yield place, item
            else:
                yield from _routes_in(item, str(place))


def _sentences(value: Any, field: str) -> Iterator[str]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _sentences(item, name)
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _sentences(item, field)
    elif field in _PROSE:
        yield value
