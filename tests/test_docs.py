import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import mcdpp
from mcdpp.cli import commands
from mcdpp.paths import app_root

CHECKOUT = Path(__file__).parents[1]
DOC = CHECKOUT / "docs" / "api.md"
TEXT = DOC.read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def among_the_samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(app_root() / "sample_networks", tmp_path / "samples"))


@pytest.mark.parametrize("page", [DOC, DOC.with_name("maps.md")], ids=lambda page: page.name)
def test_the_python_examples_give_what_they_show(page):
    outcome = doctest.testfile(
        str(page), module_relative=False, optionflags=doctest.NORMALIZE_WHITESPACE, encoding="utf-8"
    )
    assert outcome.attempted and not outcome.failed


def test_the_readmes_example_gives_what_it_shows(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    outcome = doctest.testfile("README.md", module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_links_between_the_pages_lead_somewhere():
    for page in [CHECKOUT / "README.md", *DOC.parent.glob("*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / (file or page.name)
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in target.read_text(encoding="utf-8").lower()


def test_the_shell_examples_succeed():
    (script,) = re.findall(r"```sh\n(.*?)```", TEXT, re.DOTALL)
    for line in script.splitlines():
        assert CliRunner().invoke(commands, shlex.split(line)[1:]).exit_code == 0, line


def test_every_public_name_and_command_is_listed():
    assert [name for name in mcdpp.__all__ if not re.search(f"`{name}[`(]", TEXT)] == []
    assert all(callable(getattr(mcdpp, name)) for name in mcdpp.__all__)
    assert set(re.findall(r"\| `mcdpp ([\w-]+)", TEXT)) == set(get_command(commands).commands)
