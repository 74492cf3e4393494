import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from mcdpp import InputError
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.edits.network_edits import set_cost
from mcdpp.workspace.library import Library
from mcdpp.workspace.storage.project_file import read_project, write_project
from mcdpp.workspace.storage.store import ConflictError, MissingProjectError, Store, StoreError
from tests.workspace.examples import DIRECT, solved_run, triangle


def costing(cost):
    return lambda project: set_cost(project, "ab", cost)


def test_every_step_of_undo_and_redo_is_saved(tmp_path):
    store = Store(tmp_path)
    editor = Editor(store, store.create(triangle()))
    editor.apply(costing(7))
    editor.apply(costing(8))
    editor.apply(lambda project: replace(project, name="Renamed"))
    for step, cost in ((editor.undo, 7), (editor.undo, 1), (editor.undo, 1), (editor.redo, 7)):
        step()
        saved, _ = Store(tmp_path).load(editor.id)
        assert (saved.name, saved.network.links[0].cost) == ("Renamed", cost)
    editor.apply(costing(9))
    assert not editor.can_redo


def test_a_stale_editor_cannot_overwrite_or_undo_anothers_work(tmp_path):
    store = Store(tmp_path)
    project_id = store.create(triangle())
    first = Editor(store, project_id)
    first.apply(costing(7))
    Editor(store, project_id).apply(costing(8))
    for attempt in (first.undo, lambda: first.apply(costing(9))):
        with pytest.raises(ConflictError):
            attempt()
    assert first.refresh() and not first.can_undo
    assert first.project.network.links[0].cost == 8


def test_download_upload_duplicate_and_delete(tmp_path):
    library, project = Library(tmp_path), triangle()
    original = library.store.create(project, {"1/solve": solved_run(project)})
    content = library.download(original)
    assert library.download(library.upload(content, "a.json")) == content
    copy = library.duplicate(original)
    library.delete(original)
    with pytest.raises(MissingProjectError):
        library.store.load(original)
    assert library.store.slots(original) == []
    assert library.store.load(copy)[0] == replace(project, name="Triangle (2)")
    assert library.jobs.run(copy, "1/solve").routes == (DIRECT,)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda content: content[:-20], "cut off"),
        (lambda content: b"\x89PNG", "not a project file"),
        (lambda content: content.replace(b'"version":2', b'"version":3'), "newer version"),
        (lambda content: content.replace(b'"cost":2.0', b'"cost":-2.0'), "Link 'bc' has the cost -2"),
        (lambda content: content.replace(b'["ca","bc"]', b'["ca","ab"]'), "routing that is not valid"),
    ],
)
def test_a_bad_project_file_is_refused_with_its_cause(change, message):
    project = triangle()
    with pytest.raises(InputError, match=message):
        read_project(change(write_project(project, {"1/solve": solved_run(project)})), "a.json")


def test_a_damaged_database_is_reported_and_left_alone(tmp_path):
    store = Store(tmp_path)
    store.path.write_bytes(b"not a database" * 100)
    with pytest.raises(StoreError, match="could not be read"):
        store.create(triangle())
    assert store.path.read_bytes() == b"not a database" * 100


def test_a_newer_database_is_refused(tmp_path):
    with closing(sqlite3.connect(Store(tmp_path).path)) as db:
        db.execute("PRAGMA user_version = 3")
    with pytest.raises(StoreError, match="newer version"):
        Store(tmp_path).summaries()
