"""The browser's files, and the Streamlit components made from them.

The files are served over HTTP, so a browser fetches each once and a rerun sends nothing but data.
"""

from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st

STATIC = Path(__file__).parents[1] / "static"
URL_FOLDER = "mcdpp-assets"

FILES = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*.js*")} | {
    "vis-network.js": Path(str(files("pyvis") / "lib" / "vis-9.1.2" / "vis-network.min.js")),
    "plotly.js": Path(str(files("plotly") / "package_data" / "plotly.min.js")),
}


def read(name: str) -> str:
    return FILES.get(name, STATIC / name).read_text(encoding="utf-8")


def mount(name: str, *, isolated: bool, **arguments: Any) -> None:
    """Show the component that static/<name>.js exports. An isolated one is styled by static/<name>.css."""
    script = f"const entry = await import(new URL('{URL_FOLDER}/{name}.js', location.href));\n"
    st.components.v2.component(
        f"mcdpp_{name}",
        js=script + "export default entry.default;\n",
        css=read(f"{name}.css") if isolated else None,
        isolate_styles=isolated,
    )(**arguments)
