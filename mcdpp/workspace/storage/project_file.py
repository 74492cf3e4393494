"""A project with its runs as one versioned JSON file."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import msgspec

from mcdpp.analysis import Shared, find_shared
from mcdpp.check import route_faults, routing_faults
from mcdpp.model import InputError, Network, Route, Vpn
from mcdpp.workspace.background.runs import Run, vpn_id_of
from mcdpp.workspace.project import Project, Settings, with_promise
from mcdpp.workspace.storage.migration import VERSION, decode_stored

FORMAT = "mcdpp-project"


@dataclass(frozen=True)
class _Header:
    format: str
    version: int


@dataclass(frozen=True)
class _File(_Header):
    project: Project
    runs: dict[str, Run] = field(default_factory=dict)


def write_project(project: Project, runs: dict[str, Run]) -> bytes:
    return msgspec.json.encode(_File(FORMAT, VERSION, project, runs))


def read_project(content: bytes, file_name: str) -> tuple[Project, dict[str, Run]]:
    content = content.removeprefix(b"\xef\xbb\xbf")
    try:
        header = msgspec.json.decode(content, type=_Header)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file_name} is not a project file of mcdpp, or it is cut off: {error}.") from error
    if header.format != FORMAT:
        raise InputError(f"{file_name} is not a project file of mcdpp.")
    if header.version > VERSION:
        raise InputError(
            f"{file_name} was saved by a newer version of mcdpp (file version {header.version};"
            f" this one reads up to {VERSION}). Upgrade mcdpp to open it."
        )
    try:
        file = decode_stored(content, _File)
    except ValueError as error:
        raise InputError(f"{file_name} is damaged: {error}.") from error
    for slot, run in file.runs.items():
        try:
            fault = next(_faults(file.project, vpn_id_of(slot), run), None)
        except InputError as error:
            fault = str(error)
        if fault:
            raise InputError(f"{file_name} holds a routing that is not valid. {fault}")
    return file.project, {slot: run.cut_off() for slot, run in file.runs.items()}


def _faults(project: Project, vpn_id: str, run: Run) -> Iterator[str]:
    """The checker's findings on every routing of `run` that the pages would show."""
    project = with_promise(project, run.settings.promise)
    if run.basis:
        project = replace(project, network=run.basis.network, vpns={vpn_id: run.basis.vpn}, vpn_id=vpn_id)
        if run.problem != project.problem():
            yield "A baseline does not belong to the network and VPN that are saved with it."
    if vpn_id not in project.vpns or run.problem != project.problem(vpn_id):
        return
    network, vpn, settings = project.network, project.vpns[vpn_id], run.settings
    results = filter(None, [run.result, run.audit and run.audit.optimum])
    disjoint = [*(result.routes for result in results), *map(run.routes_at, range(len(run.incumbents)))]
    for routes in filter(None, disjoint):
        yield from routing_faults(network, vpn, routes, settings.promise)
    if run.compromise and run.compromise.routes:
        yield from _misstated(network, vpn, settings, run.compromise.routes, run.compromise.shared, ())
    if run.audit:
        yield from _misstated(network, vpn, settings, run.audit.routes, run.audit.shared, run.audit.faults)


def _misstated(
    network: Network,
    vpn: Vpn,
    settings: Settings,
    routes: tuple[Route, ...],
    shared: tuple[Shared, ...],
    admitted: tuple[str, ...],
) -> Iterator[str]:
    """These routes may share and have faults, as long as all of that is listed."""
    if len(routes) != len(vpn.demands):
        yield f"There are {len(routes)} routes for {len(vpn.demands)} demands."
        return
    yield from (fault for fault in route_faults(network, vpn, routes) if fault not in admitted)
    for name in {name for route in routes for name in route.nodes}:
        network.require_node(name)
    if shared != find_shared(network, vpn, routes, settings.promise):
        yield "Its routes do not share what it lists."
