"""The Offer page when things go wrong, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from mcdpp.analysis import solve_tiers
from mcdpp.model import Promise
from mcdpp.paths import app_root
from mcdpp.ui.shell.server import MAIN_SCRIPT
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.edits.offer_edits import set_logo
from mcdpp.workspace.storage.store import FOLDER_VARIABLE, Store
from tests.workspace.examples import DIRECT, triangle


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return Store(tmp_path)


def opened(store, project, tiers):
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=180)
    run = Run(project.problem(), project.settings).finished(tiers)
    project_id = app.query_params["project"] = store.create(project, {"1/tiers": run})
    return app.run().switch_page(str(app_root() / "pages" / "offer.py")).run(), project_id


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def words(app):
    return " ".join(e.value for e in (*app.markdown, *app.info, *app.warning, *app.error, *app.toast))


def test_stored_tiers_that_fail_the_check_are_not_shown_and_can_be_solved_again(store):
    project = set_logo(triangle(), b"no picture")
    tiers = solve_tiers(project.network, project.vpn, Promise())
    first, *others = tiers.tiers
    false = replace(first, result=replace(first.result, routes=(replace(DIRECT, links=("bc",)),)))
    app, project_id = opened(store, project, replace(tiers, tiers=(false, *others)))
    assert "not solved" in words(app) and "What happens" not in words(app)
    press(app, "Solve again")
    job = app.session_state["session"].library.jobs.job(project_id, "1/tiers")
    assert job is None or job.done.wait(180)
    assert "What happens" in words(app.run())


def test_a_fault_while_presenting_tells_nothing_and_leaves_a_way_out(store):
    project = triangle()
    app, project_id = opened(store, project, solve_tiers(project.network, project.vpn, Promise()))
    press(app, "Present")
    assert "What happens" in words(app)
    store.delete(project_id)
    assert words(app.run()) == "This offer cannot be shown at the moment."
    press(app, "Stop presenting")
    assert "may have been deleted" in words(app)
