"""The answer follows every edit, says what changed, and can be kept as a baseline."""

import json
from dataclasses import replace

import pytest

from mcdpp import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.check import routing_faults
from mcdpp.model import Promise
from mcdpp.workspace.background import answers as answers_module
from mcdpp.workspace.background.answers import Answers
from mcdpp.workspace.background.jobs import Job
from mcdpp.workspace.background.tasks import BASELINE, REMEDIES
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.edits import network_edits, risk_group_edits, vpn_edits
from mcdpp.workspace.history.baseline import as_baseline, edits_since, return_to
from mcdpp.workspace.history.changes import change_between
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import new_project, with_promise
from mcdpp.workspace.storage.project_file import read_project
from tests.workspace.examples import DETOUR, DIRECT, triangle
from tests.workspace.test_jobs import long


class Bench:
    def __init__(self, folder, project):
        self.library = Library(folder)
        self.editor = Editor(self.library.store, self.library.store.create(project))
        self.answers = Answers(self.library.jobs, self.editor)
        self.settle()

    def edit(self, edit, *arguments, **keywords):
        self.editor.apply(lambda project: edit(project, *arguments, **keywords))
        return self.settle()

    def settle(self):
        """Whether it took a solve."""
        job = self.answers.keep_solved()
        return job is not None and job.done.wait(600)


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path, triangle())


def test_each_edit_is_solved_and_measured_from_the_answer_before(bench):
    assert bench.answers.change() is None
    bench.edit(network_edits.set_cost, "ab", 9)
    change = bench.answers.change()
    assert (change.extra_cost, change.moved, change.traces) == (4, (1,), (DIRECT,))
    bench.edit(vpn_edits.add_demands, [Demand("A", "B")] * 2)
    assert bench.answers.current().is_infeasible and bench.answers.last_routes() == (DETOUR,)
    assert bench.answers.find_remedies().done.wait(600)
    assert bench.answers.current(REMEDIES).remedies.cap.promise.at_most == 2
    bench.edit(with_promise, Promise(at_most=3))
    change = bench.answers.change()
    assert (change.extra_cost, change.moved, change.added) == (10, (), (2, 3))


def test_with_the_switch_off_a_new_promise_outdates_the_answer_and_undo_brings_it_back(bench):
    bench.edit(replace, solves_at_once=False)
    for promise in (Promise("node"), Promise(srlg=True), Promise(at_most=2)):
        assert not bench.edit(with_promise, promise)
        assert bench.answers.current() is None
        bench.editor.undo()
        assert bench.answers.current().routes == (DIRECT,) and not bench.editor.project.solves_at_once


def test_a_newer_edit_cancels_the_older_solve_which_is_no_answer(bench, monkeypatch):
    real = answers_module.solve_job
    with monkeypatch.context() as patch:
        patch.setattr(answers_module, "solve_job", lambda *a, **k: replace(real(*a, **k), task=long))
        bench.editor.apply(lambda project: network_edits.set_cost(project, "ab", 9))
        slow: Job = bench.answers.keep_solved()
    bench.edit(network_edits.set_cost, "ab", 2)
    assert slow.done.wait(20)
    assert (bench.answers.current().result.cost, bench.answers.change().extra_cost) == (2, 1)


def test_of_two_equally_cheap_routes_the_line_stays_on_its_own(tmp_path):
    links = [Link(name, "A", "B", 1) for name in ("one", "two")]
    bench = Bench(
        tmp_path, new_project("Twins", Network([Node("A"), Node("B")], links), [Vpn([Demand("A", "B")])])
    )
    (first,) = bench.answers.current().routes[0].links
    bench.edit(network_edits.set_cost, first, 5)
    bench.edit(network_edits.add_node, "C", 0, 0)
    assert bench.edit(network_edits.set_cost, first, 1)
    assert bench.answers.current().routes[0].links != (first,) and bench.answers.change().moved == ()


@pytest.mark.parametrize(
    "rename",
    [
        lambda project: network_edits.rename_node(project, "A", "Köln"),
        lambda project: risk_group_edits.rename_group(project, "duct", "Tunnel"),
        lambda project: vpn_edits.set_rules(project, 0, "A", "B", name="Main"),
    ],
)
def test_a_new_name_keeps_the_result_without_a_solve(bench, rename):
    started = bench.answers.current().started_at
    assert not bench.edit(rename)
    run, project = bench.answers.current(), bench.editor.project
    assert run.started_at == started and run.routes[0].name == project.vpn.demands[0].name
    assert routing_faults(project.network, project.vpn, run.routes, Promise()) == []
    bench.editor.undo()
    assert bench.answers.current().routes == (DIRECT,)


def test_a_new_name_beside_a_real_change_is_solved_again(bench):
    assert bench.edit(lambda p: network_edits.set_cost(network_edits.rename_node(p, "A", "X"), "ab", 9))
    assert bench.answers.current().result.cost == 5


def test_an_explanation_does_not_keep_an_old_name(bench):
    bench.edit(vpn_edits.add_demands, [Demand("A", "B")] * 2)
    site = bench.answers.current().result.explanation.nodes[0]
    bench.edit(network_edits.rename_node, site, "Köln")
    assert "Köln" in bench.answers.current().result.reason


def test_deleting_one_of_two_like_lines_moves_no_other():
    change = change_between((DIRECT, DETOUR), (DETOUR,))
    assert (change.moved, change.removed, change.traces) == ((), 1, (DIRECT,))


def test_a_baseline_sums_the_edits_is_saved_and_is_returned_to(bench):
    start = bench.editor.project
    bench.answers.put(BASELINE, as_baseline(start, bench.answers.current()))
    bench.edit(network_edits.set_cost, "ab", 3)
    bench.edit(network_edits.rename_node, "A", "Köln")
    bench.edit(network_edits.set_cost, "ab", 9)
    bench.edit(vpn_edits.set_rules, 0, "Köln", "B", max_hops=4)
    bench.edit(with_promise, Promise("node"))
    content = bench.library.download(bench.editor.id)
    project, runs = read_project(content, "a.json")
    baseline = runs["1/baseline"]
    assert edits_since(baseline, baseline.basis, project) == [
        "Renamed node A to Köln",
        "Changed link Köln – B (ab): cost 1 → 9",
        "Changed line 1, Köln – B: limit on hops",
        "Promise: link-disjoint → node-disjoint",
    ]
    assert (bench.answers.change().extra_cost, bench.answers.change().moved) == (4, (1,))

    assert not bench.edit(return_to, baseline, baseline.basis)
    assert bench.editor.project == start and bench.answers.current().routes == (DIRECT,)
    baseline = bench.answers.latest(BASELINE)
    assert edits_since(baseline, baseline.basis, start) == []

    forged = json.loads(content)
    forged["runs"]["1/baseline"]["result"]["routes"][0]["links"] = ["bc"]
    with pytest.raises(InputError, match="not valid"):
        read_project(json.dumps(forged).encode(), "a.json")
