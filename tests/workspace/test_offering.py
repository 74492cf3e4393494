"""The terms of an offer, and the job that keeps its tiers solved."""

from dataclasses import replace

import pytest

from mcdpp import FailureRates, InputError, Vpn
from mcdpp.analysis import OfferTerms, solve_tiers
from mcdpp.model import Promise
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tier_jobs import TierJobs
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.edits import network_edits, offer_edits, vpn_edits
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import with_promise
from tests.browser.driving import sample_project
from tests.workspace.examples import triangle

TERMS = {"customer": "Acme", "carrier": "Telco", "markup": "12,5 %", "currency": "EUR"}


def solved(library, project_id, project):
    jobs = TierJobs(library.jobs, project_id, project)
    assert jobs.keep_solved().done.wait(180)
    return jobs.current()


def test_terms_outlive_an_undo_and_a_project_file_and_the_customer_stays_with_the_vpn(tmp_path):
    library = Library(tmp_path)
    editor = Editor(library.store, library.store.create(triangle()))
    editor.apply(lambda p: network_edits.set_cost(p, "ab", 9))
    editor.apply(lambda p: offer_edits.set_logo(offer_edits.set_terms(p, **TERMS), b"\x89PNG"))
    editor.apply(lambda p: offer_edits.set_rates(p, {"node_availability": "99,995", "repair_hours": " "}))
    editor.undo()
    run = solved(library, editor.id, editor.project)
    copy_id = library.upload(library.download(editor.id), "copy.json")
    copy, _ = library.store.load(copy_id)
    terms = OfferTerms("Acme", "Telco", 12.5, "EUR", FailureRates(node_availability=99.995))
    assert (copy.offering.terms_for(copy.vpn_id), copy.offering.logo) == (terms, b"\x89PNG")
    assert TierJobs(library.jobs, copy_id, copy).current().tiers == run.tiers
    other = vpn_edits.add_vpn(copy, Vpn())
    assert other.offering.terms_for(other.vpn_id) == replace(terms, customer="")


@pytest.mark.parametrize("markup", ["-1", "much", "nan"])
def test_a_wrong_markup_is_named(markup):
    with pytest.raises(InputError, match="markup"):
        offer_edits.set_terms(triangle(), **TERMS | {"markup": markup})


def test_tiers_are_solved_again_after_whatever_they_depend_on(tmp_path):
    library, project = Library(tmp_path), sample_project("street")
    project_id = library.store.create(project)
    run = solved(library, project_id, project)
    assert run.tiers.are_proved and run.tiers.tiers[-1].key == "separated"
    assert TierJobs(library.jobs, project_id, offer_edits.set_terms(project, **TERMS)).keep_solved() is None
    first, *others = project.network.links
    redrawn = replace(project.network, links=(replace(first, geometry=()), *others))
    for changed in (
        replace(project, network=redrawn),
        network_edits.set_cost(project, first.id, 1234),
        with_promise(project, Promise(separation=5)),
    ):
        assert TierJobs(library.jobs, project_id, changed).current() is None
    library.store.save_run(project_id, "1/tiers", replace(run, state="running", tiers=None))
    assert solved(library, project_id, project).tiers.are_proved


def test_the_planners_proved_answer_is_taken_over_unless_it_is_out_of_date(tmp_path):
    library, project = Library(tmp_path), triangle()
    result = solve_tiers(project.network, project.vpn, Promise()).tiers[1].result
    known = Run(project.problem(), project.settings).finished(replace(result, reason="The planner's."))
    project_id = library.store.create(project, {"1/solve": known})
    for shown, is_taken in ((project, True), (network_edits.set_cost(project, "ab", 9), False)):
        reasons = [tier.result.reason for tier in solved(library, project_id, shown).tiers.tiers]
        assert [reason == "The planner's." for reason in reasons] == [False, is_taken, False, False]


def test_tiers_are_reported_as_they_come():
    project, reports = sample_project("river"), []
    tiers = solve_tiers(project.network, project.vpn, Promise(), on_tiers=reports.append)
    assert len(reports) == len(tiers.tiers) == 4
    for done, report in enumerate(reports):
        assert report.tiers[:done] == tiers.tiers[:done] and not report.are_proved
        assert {tier.result.status for tier in report.tiers[done:]} == {"unknown"}
