"""The libraries that pyproject.toml declares for users, with those of the extras."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

CHECKOUT = Path(__file__).parents[2]
_PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
_EXTRAS = [
    line for name, lines in _PROJECT["optional-dependencies"].items() if name != "dev" for line in lines
]
REQUIREMENTS = [Requirement(line) for line in (*_PROJECT["dependencies"], *_EXTRAS)]
