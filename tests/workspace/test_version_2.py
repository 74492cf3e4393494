"""What version 2 of the format added: a whole order on a map, a baseline and an offer."""

import shutil
from dataclasses import replace
from pathlib import Path

import msgspec

from mcdpp import Demand, Vpn
from mcdpp.model import Promise
from mcdpp.samples import list_samples
from mcdpp.workspace.background import tasks
from mcdpp.workspace.background.answers import is_current
from mcdpp.workspace.background.tier_jobs import TierJobs
from mcdpp.workspace.edits import offer_edits, site_edits
from mcdpp.workspace.history.baseline import as_baseline
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import new_project, with_promise
from tests.workspace.test_tasks import holds

VERSION_2 = Path(__file__).with_name("version_2")
PROMISE = Promise("node", srlg=True, at_most=2, separation=30, site_radius=400)


def store_an_order(library):
    network, _ = next(sample for sample in list_samples() if sample.key == "street").load()
    network = replace(
        network,
        links=[replace(link, capacity=10_000, latency=0.1) for link in network.links],
        nodes=[replace(node, risk_groups=["Hall"] * (node.name == "Depot")) for node in network.nodes],
    )
    line = Demand("Clinic", "Data Centre", bandwidth=1000, diversity_group="Clinic")
    order = [
        replace(line, name="Main", via=["Depot"], max_latency=5),
        replace(line, name="Backup", avoid_srlg=["Hall"], diverse_from=["Main"]),
    ]
    project = with_promise(new_project("Street", network, [Vpn(order, "Two"), Vpn([line] * 3)]), PROMISE)
    project = site_edits.place_site(project, "School", 8.666, 49.37, cost="25")
    project = offer_edits.set_terms(project, customer="Acme", carrier="Telco", markup="20", currency="EUR")
    project = offer_edits.set_logo(project, b"\x89PNG")
    project_id, crowded = library.store.create(project), replace(project, vpn_id="2")

    def run(job, is_submitted=False):
        if not is_submitted:
            library.jobs.submit(job)
        assert job.done.wait(600)
        return job.run

    solved = run(tasks.solve_job(project_id, project, project.settings))
    library.jobs.put(project_id, "1/baseline", as_baseline(project, solved))
    run(tasks.caps_job(project_id, project))
    run(tasks.audit_job(project_id, project, solved.routes))
    run(tasks.detour_job(project_id, project, solved.routes, "Towpath.2"))
    run(TierJobs(library.jobs, project_id, project).solve(), is_submitted=True)
    run(tasks.solve_job(project_id, crowded, project.settings))
    run(tasks.remedies_job(project_id, crowded))
    run(tasks.least_shared_job(project_id, crowded, project.settings))
    return project_id


def assert_the_order(library, project_id):
    project, _ = library.store.load(project_id)
    runs = {slot: library.jobs.run(project_id, slot) for slot in library.store.slots(project_id)}
    assert (project.settings.promise, project.lead_in_cost) == (PROMISE, 25)
    assert project.offering.terms_for("1").customer == "Acme"
    assert any(link.to_be_built for link in project.network.links)
    assert is_current(runs["1/solve"], project) and is_current(runs["1/baseline"], project)
    assert [route.name for route in runs["1/solve"].routes] == ["Main", "Backup"]
    assert runs["1/solve"].result.closeness.is_separated and runs["1/audit"].audit.passed
    assert runs["1/caps"].caps.steps[0].cost == runs["1/solve"].result.cost
    assert runs["1/detour"].result.explanation.pinch.widest < 30
    assert TierJobs(library.jobs, project_id, project).current().tiers
    assert runs["2/solve"].is_infeasible and runs["2/remedies"].remedies is not None
    assert runs["2/least-shared"].compromise.reached[0].kept is False


def test_an_order_survives_the_project_file(tmp_path):
    library = Library(tmp_path)
    assert_the_order(library, library.upload(library.download(store_an_order(library)), "copy.json"))


def test_what_version_2_stored_opens_whole_and_is_not_out_of_date(tmp_path):
    shutil.copy(VERSION_2 / "projects.sqlite3", tmp_path)
    library, content = Library(tmp_path), (VERSION_2 / "street.mcdpp.json").read_bytes()
    library.upload(content, "street.mcdpp.json")
    stored = {part: msgspec.json.decode(content)[part] for part in ("project", "runs")}
    assert len(library.store.summaries()) == 2
    for summary in library.store.summaries():
        assert_the_order(library, summary.id)
        assert holds(msgspec.json.decode(library.download(summary.id)), stored)
