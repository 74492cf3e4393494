"""All projects in one data folder, with the jobs that run on them."""

from dataclasses import replace
from pathlib import Path

from mcdpp.workspace.background.jobs import Jobs
from mcdpp.workspace.background.runs import ALL_VPNS, Run, vpn_id_of
from mcdpp.workspace.project import unused_name
from mcdpp.workspace.storage.project_file import read_project, write_project
from mcdpp.workspace.storage.store import Store


class Library:
    def __init__(self, folder: Path) -> None:
        self.store = Store(folder)
        self.jobs = Jobs(self.store)

    def unused_name(self, wish: str) -> str:
        return unused_name(wish, (summary.name for summary in self.store.summaries()))

    def duplicate(self, project_id: str) -> str:
        project, _ = self.store.load(project_id)
        return self.store.create(
            replace(project, name=self.unused_name(project.name)), self._runs(project_id)
        )

    def delete(self, project_id: str) -> None:
        self.store.delete(project_id)
        self.jobs.stop(project_id)

    def download(self, project_id: str) -> bytes:
        project, _ = self.store.load(project_id)
        vpn_ids = {*project.vpns, ALL_VPNS}
        runs = {slot: run for slot, run in self._runs(project_id).items() if vpn_id_of(slot) in vpn_ids}
        return write_project(project, runs)

    def upload(self, content: bytes, file_name: str) -> str:
        """Store a project file as a new project, and return its id."""
        return self.store.create(*read_project(content, file_name))

    def _runs(self, project_id: str) -> dict[str, Run]:
        runs = {slot: self.jobs.run(project_id, slot) for slot in self.store.slots(project_id)}
        return {slot: run.cut_off() for slot, run in runs.items() if run and run.state != "damaged"}
