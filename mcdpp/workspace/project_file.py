"""A project with its runs as one versioned JSON file."""

from dataclasses import dataclass, field

import msgspec

from mcdpp.check import check_routing
from mcdpp.model import InputError
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run, vpn_id_of

FORMAT = "mcdpp-project"
VERSION = 1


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
        file = msgspec.json.decode(content, type=_File)
    except ValueError as error:
        raise InputError(f"{file_name} is damaged: {error}.") from error
    for slot, run in file.runs.items():
        if faults := _faults(file.project, vpn_id_of(slot), run):
            raise InputError(f"{file_name} holds a routing that is not valid. {faults[0]}")
    return file.project, {slot: run.cut_off() for slot, run in file.runs.items()}


def _faults(project: Project, vpn_id: str, run: Run) -> list[str]:
    """The checker's findings on every routing of `run` that the pages would show."""
    if vpn_id not in project.vpns or run.problem != project.problem(vpn_id):
        return []
    routings = [run.routes, *map(run.routes_at, range(len(run.incumbents)))]
    return [
        fault
        for routes in filter(None, routings)
        for fault in check_routing(project.network, project.vpns[vpn_id], routes, run.settings.disjoint)
    ]
