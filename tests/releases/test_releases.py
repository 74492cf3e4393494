"""Programs written against a release keep working. The folders beside this file are never rewritten."""

import doctest
import shutil
from pathlib import Path

import pytest

from mcdpp.paths import app_root
from mcdpp.ui.shell.navigation import PAGES
from tests.releases.surface import declared_facts, output_facts


@pytest.fixture(params=sorted(Path(__file__).parent.glob("release_*")), ids=lambda folder: folder.name)
def release(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(app_root() / "sample_networks", tmp_path / "samples"))
    return request.param


def test_its_python_examples_give_what_they_showed(release):
    outcome = doctest.testfile(
        str(release / "api.md"),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE,
        encoding="utf-8",
    )
    assert outcome.attempted and not outcome.failed


def test_its_names_flags_outputs_and_pages_are_all_still_there(release):
    today = {*declared_facts(), *output_facts((release / "api.md").read_text(encoding="utf-8"))}
    released = (release / "surface.txt").read_text(encoding="utf-8").splitlines()
    assert [fact for fact in released if fact not in today] == []
    assert {fact.removeprefix("page /") for fact in released if fact.startswith("page /")} <= PAGES.keys()
