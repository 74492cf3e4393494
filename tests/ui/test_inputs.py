"""What tables and canvases send, taken without a browser."""

import pytest
from streamlit.column_config import TextColumn

from mcdpp import Demand, Network, Node
from mcdpp.ui.canvas.actions import perform
from mcdpp.ui.canvas.component import receive
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.editable_table import Table
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.edits.network_edits import set_cost
from mcdpp.workspace.edits.row_edits import set_demand_rows, set_link_rows, set_map_node_rows, set_node_rows
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import new_project
from tests.workspace.examples import triangle


@pytest.fixture
def session(tmp_path):
    library = Library(tmp_path)
    return Session(library, Editor(library.store, library.store.create(triangle())))


def node_table(session):
    columns = {"name": TextColumn(), "x": TextColumn(), "y": TextColumn()}
    return Table(session.project, session.project.network.nodes, set_node_rows, columns)


def link_table(session):
    columns = {"source": TextColumn(), "target": TextColumn(), "cost": TextColumn(), "id": TextColumn()}
    return Table(session.project, session.project.network.links, set_link_rows, columns)


def state(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}


def test_a_node_renamed_twice_keeps_its_demands_also_past_a_refused_name(session):
    table = node_table(session)
    for name in ("X", "B", "Y"):
        table.receive(session, state({0: {"name": name}}))
        assert ("Two nodes" in table.error) == (name == "B")
    assert session.project.vpn.demands == (Demand("Y", "B"),)


def test_a_link_row_counts_once_it_has_both_ends_and_hidden_fields_stay(session):
    table = link_table(session)
    table.receive(session, state({0: {"cost": "9"}}, [{"source": "A"}]))
    assert len(session.project.network.links) == 3
    table.receive(session, state({0: {"cost": "9"}}, [{"source": "A", "target": "C"}]))
    first, *_, last = session.project.network.links
    assert (first.cost, first.risk_groups, last.cost) == (9, ("duct",), 500)


def test_a_name_corrected_in_the_table_leaves_no_stray_node(session):
    table = link_table(session)
    for target in ("Typo", "C"):
        table.receive(session, state(added=[{"source": "A", "target": target}]))
    assert session.project.network.nodes == triangle().network.nodes


def test_a_block_pasted_into_one_cell_becomes_rows(session):
    table = link_table(session)
    table.receive(session, state(added=[{"source": "C\t007\tdear\n"}]))
    assert "'dear' is not a number" in table.error
    table.receive(session, state(added=[{"source": "C\t007\t4.5\r\n\r\nA\tC\n"}]))
    added = session.project.network.links[3:]
    assert [(link.source, link.target, link.cost) for link in added] == [("C", "007", 4.5), ("A", "C", 500)]


def test_a_decimal_comma_is_a_decimal_mark_typed_pasted_or_on_the_canvas(session):
    link_table(session).receive(session, state({0: {"cost": "12,5"}}, [{"source": "A\tC\t12,50"}]))
    perform(session, "set_cost", {"link_id": "bc", "cost": "12,50"})
    assert [link.cost for link in session.project.network.links] == [12.5, 12.5, 3, 12.5]


def test_deleting_a_sites_row_asks_first(session):
    node_table(session).receive(session, state(deleted=[0]))
    assert session.project == triangle()
    assert len(session.question.loss.lost) == 2


def test_a_position_off_the_earth_is_refused(session):
    project = new_project("Map", Network([Node("A", lon=8.0, lat=50.0)], []), [])
    session.edit(lambda _: project)
    columns = {"name": TextColumn(), "lon": TextColumn(), "lat": TextColumn()}
    table = Table(project, project.network.nodes, set_map_node_rows, columns)
    table.receive(session, state({0: {"lat": "505"}}))
    assert "latitude" in table.error and session.project == project
    table.receive(session, state({0: {"lat": "50,5"}}, [{"name": "B"}]))
    assert [node.lat for node in session.project.network.nodes] == [50.5, None]


def test_demands_are_numbered_afresh_after_a_deletion(session):
    columns = {"source": TextColumn(), "target": TextColumn()}
    table = Table(session.project, session.project.vpn.demands, set_demand_rows, columns, numbered=True)
    assert list(table.frame["No."]) == [1]
    added = [{"No.": None, "source": "A\tC"}]
    table.receive(session, state(added=added))
    assert session.project.vpn.demands == (Demand("A", "B"), Demand("A", "C"))
    table = Table(session.project, session.project.vpn.demands, set_demand_rows, columns, numbered=True)
    table.receive(session, state({1: {"target": "B"}}))
    assert table.is_in_step(session.project)
    table.receive(session, state({1: {"target": "B"}}, deleted=[0]))
    assert not table.is_in_step(session.project)


def test_a_stale_table_overwrites_nothing(session):
    table = link_table(session)
    session.edit(lambda project: set_cost(project, "bc", 50))
    table.receive(session, state({0: {"cost": "9"}}))
    assert [link.cost for link in session.project.network.links] == [1, 50, 3]
    assert "another tab" in session.notices[0].text


def test_a_table_stays_through_an_edit_of_other_things_and_does_not_take_it_back(session):
    table = link_table(session)
    perform(session, "add_node", {"name": "D", "x": 1, "y": 2})
    table.follow(session.project, session.project.network.links)
    table.receive(session, state({0: {"cost": "9"}}))
    assert (len(session.project.network.nodes), session.project.network.links[0].cost) == (4, 9)


def test_each_canvas_action_is_performed_once_and_only_in_its_session(session):
    actions = [{"n": n, "kind": "add_demand", "source": "A", "target": "C"} for n in (1, 2, 3)]
    own = f"{session.token}:0"
    for token, sent in ((own, actions[:1]), (own, actions[:2]), ("earlier:0", actions)):
        receive(session, {"outbox": {"token": token, "sender": "canvas", "actions": sent}})
    assert len(session.project.vpn.demands) == 3
