"""Widgets in step with a value kept elsewhere, whatever the browser sends late."""

from types import SimpleNamespace

import pytest

from mcdpp.ui.widgets import binding


@pytest.fixture
def widget(monkeypatch):
    state, session, taken = {}, SimpleNamespace(memory={}), []
    monkeypatch.setattr(binding.st, "session_state", state)

    def draw(value):
        return binding.synced(session, "sites", value, taken.append)

    def send(drawn, value):
        state[drawn["key"]] = value
        drawn["on_change"]()

    return SimpleNamespace(draw=draw, send=send, taken=taken)


def test_an_echo_is_no_change_but_a_change_back_is(widget):
    drawn = widget.draw(["A"])
    for value in (["A"], ["B"], ["A"]):
        widget.send(drawn, value)
    assert widget.taken == [["B"], ["A"]]


def test_a_widget_is_replaced_only_by_a_change_from_elsewhere(widget):
    first = widget.draw(["A"])
    widget.send(first, ["B"])
    assert widget.draw(["B"])["key"] == widget.draw(["B"])["key"] == first["key"]
    assert widget.draw(["B", "C"])["key"] != first["key"]
