"""Where the dashboard's own files lie."""

from pathlib import Path

OUTLINES = Path(__file__).resolve().parent / "ui" / "static" / "outlines"
"""The countries behind a map, for the canvas and the report alike."""


def app_root() -> Path:
    """The folder with app.py, pages/, sample_networks/ and .streamlit/: in a wheel or in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "_app" if (package / "_app").is_dir() else package.parent
