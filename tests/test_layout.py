from collections import Counter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "mcdpp"


def test_no_two_modules_have_one_name():
    """But a kernel may be named after the module that calls it."""
    names = Counter(file.stem for file in PACKAGE.rglob("[!_]*.py") if file.parent.name != "kernels")
    assert [name for name, count in names.items() if count > 1] == []
