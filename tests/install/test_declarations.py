"""What can be told about an install without making one."""

import ast
import os
import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.install.declared import CHECKOUT, REQUIREMENTS

RANGES = {canonicalize_name(each.name): each.specifier for each in REQUIREMENTS}


def imported_packages():
    for file in (CHECKOUT / "app.py", *CHECKOUT.glob("pages/*.py"), *CHECKOUT.glob("mcdpp/**/*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = [node.module] if isinstance(node, ast.ImportFrom) else [n.name for n in node.names]
                yield from (module.partition(".")[0] for module in modules)


def test_what_is_imported_is_declared_and_the_other_way_round():
    libraries = set(imported_packages()) - sys.stdlib_module_names - {"mcdpp"}
    owners = packages_distributions()
    assert {canonicalize_name(owners.get(name, [name])[0]) for name in libraries} == RANGES.keys()


def test_the_pins_lie_in_the_ranges_and_name_no_registry():
    text = (CHECKOUT / "requirements.txt").read_text(encoding="utf-8")
    assert "://" not in text
    pins = [Requirement(line) for line in text.splitlines() if not line.startswith("#")]
    assert RANGES.keys() - {pin.name for pin in pins} == {"distributed"}
    for pin in pins:
        (exact,) = pin.specifier
        assert pin.name not in RANGES or exact.version in RANGES[pin.name], pin


@pytest.mark.skipif(not shutil.which("make"), reason="It needs make.")
def test_make_names_an_old_python_before_it_installs_anything(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.version_info = (3, 10, 4)")
    done = subprocess.run(
        [
            "make",
            "-C",
            CHECKOUT,
            f"{tmp_path}/venv/.runtime",
            f"PYTHON={sys.executable}",
            f"VENV={tmp_path}/venv",
        ],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode and "needs Python 3.11 or later" in done.stderr and " is 3.10." in done.stderr
    assert not (tmp_path / "venv").exists()
