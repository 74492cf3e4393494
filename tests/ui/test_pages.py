"""Every page in every state, without a browser."""

import re
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from mcdpp import Demand, Result
from mcdpp.paths import app_root
from mcdpp.solver import warm_up
from mcdpp.ui.shell.navigation import PAGES
from mcdpp.ui.shell.server import MAIN_SCRIPT
from mcdpp.ui.widgets.escaping import file_name, plain
from mcdpp.ui.widgets.formatting import amount, duration, natural_order
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.edits.network_edits import set_cost
from mcdpp.workspace.edits.vpn_edits import set_demands
from mcdpp.workspace.project import Project, new_project
from mcdpp.workspace.storage.store import FOLDER_VARIABLE, Store
from tests.hostile import MARK, hostile, hostile_order
from tests.workspace.examples import solved_run, triangle


def stored(state):
    project = triangle()
    if state == "infeasible":
        project = set_demands(project, [Demand("A", "B")] * 3)
        return project, Run(project.problem(), project.settings).finished(
            Result("infeasible", None, None, 0, "")
        )
    run = solved_run(project)
    return {
        "blank": (Project("Blank"), None),
        "no demands": (set_demands(project, []), None),
        "solved": (project, run),
        "out of date": (replace(set_cost(project, "ab", 9), solves_at_once=False), run),
        "edited": (set_cost(project, "ab", 9), run),
        "interrupted": (project, replace(run, state="running")),
        "failed": (project, Run(project.problem(), project.settings, "failed", error="boom")),
    }[state]


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return Store(tmp_path)


def texts_by_page(project_id):
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=180)
    app.query_params["project"] = project_id
    app.run()
    while "session" in app.session_state and (job := app.session_state["session"].answers.job()):
        assert job.done.wait(180)
    texts = {}
    for name in PAGES:
        app.switch_page(str(app_root() / "pages" / f"{name}.py")).run()
        assert not app.exception
        texts[name] = " ".join(
            e.value for e in [*app.subheader, *app.markdown, *app.caption, *app.warning, *app.error]
        )
    return texts


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ("blank", "no network yet"),
        ("no demands", "no lines yet"),
        ("solved", "Proved optimal"),
        ("infeasible", "Proved impossible"),
        ("out of date", "out of date"),
        ("interrupted", "Interrupted"),
        ("failed", "boom"),
    ],
)
def test_pages_say_what_state_they_are_in(store, state, expected):
    project, run = stored(state)
    texts = texts_by_page(store.create(project, {"1/solve": run} if run else {}))
    assert expected in texts["solve"] and expected in texts["routes"]


def test_every_page_has_the_answer_and_its_change_and_one_name_for_shortest_paths(store):
    warm_up.wait(None)
    project, run = stored("edited")
    texts = texts_by_page(store.create(project, {"1/solve": run}))
    assert "**5**" in texts["routes"]
    for name in PAGES.keys() - {"start", "offer"}:
        assert "Proved optimal" in texts[name] and plain("+4; line 1 moved") in texts[name]
    shown = ("mcdpp/ui/**/*.py", "mcdpp/cli/**/*.py", "mcdpp/report/**/*.html", "docs/*.md", "README.md")
    for source in (path for pattern in shown for path in app_root().glob(pattern)):
        text = source.read_text(encoding="utf-8").lower()
        assert not re.search("cheapest path|without diversity(?! group)|plain shortest", text), source


def test_tables_name_the_lines_that_they_list(store):
    warm_up.wait(None)
    project = set_demands(
        triangle(), [Demand("A", "B", name=n, diversity_group=("g",)) for n in ("Up", "Spare")]
    )
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=180)
    app.query_params["project"] = store.create(project)
    app.run().switch_page(str(app_root() / "pages" / "routes.py")).run()
    if job := app.session_state["session"].answers.job():
        assert job.done.wait(180)
    app.session_state["session"].choose_line(0)
    assert plain("Diverse from line 2 (Spare) in group g") in " ".join(e.value for e in app.run().markdown)
    failures = app.switch_page(str(app_root() / "pages" / "resilience.py")).run().dataframe[0].value
    assert set(failures["Lines"]) == {"1 (Up)", "2 (Spare)"}


def test_without_a_project_pages_lead_to_start(store):
    assert "No project is open" in texts_by_page("unknown")["network"]


def test_deleting_a_vpn_says_so(store):
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=180)
    app.query_params["project"] = store.create(triangle())
    app.run().switch_page(str(app_root() / "pages" / "vpn.py")).run()
    next(button for button in app.button if button.label == "Delete this VPN").click().run()
    assert "Deleted Bank" in app.toast[0].value


def test_names_sort_by_their_numbers():
    assert sorted(["G10", "g9", "Duct"], key=natural_order) == ["Duct", "g9", "G10"]


def test_numbers_and_file_names():
    assert [amount(value) for value in (0, 2700, 60.5, 0.00123, None)] == [
        "0",
        "2,700",
        "60.5",
        "0.00123",
        "–",
    ]
    assert [duration(value) for value in (0.02, 0.9999, 125)] == ["20 ms", "1.0 s", "2 min 5 s"]
    assert [file_name(name, "csv") for name in ("../Köln: a", "..")] == ["Köln-a.csv", "mcdpp.csv"]


def test_no_name_is_markup_on_any_page(store):
    network, vpn = hostile_order()
    shown = " ".join(texts_by_page(store.create(new_project(hostile("project"), network, [vpn]))).values())
    assert plain(MARK) in shown and MARK not in shown and "**x**" not in shown
