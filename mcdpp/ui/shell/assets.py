"""The browser's files, and the Streamlit components made from them.

The files are served over HTTP, so a browser fetches each once and a rerun sends nothing but data.
"""

import time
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


def loader(name: str) -> str:
    """Streamlit imports a component anew for each change of data, and a first load may end in any order."""
    return f"""
const entry = await import(new URL("{URL_FOLDER}/{name}.js", location.href));
const shown = new WeakMap();
export default function render(component) {{
  if (component.data.serial < shown.get(component.parentElement)) return undefined;
  shown.set(component.parentElement, component.data.serial);
  return entry.default(component);
}}
"""


def mount(name: str, *, isolated: bool, data: dict[str, Any], **arguments: Any) -> None:
    """Show the component that static/<name>.js exports. An isolated one is styled by static/<name>.css."""
    st.components.v2.component(
        f"mcdpp_{name}",
        js=loader(name),
        css=read(f"{name}.css") if isolated else None,
        isolate_styles=isolated,
    )(data=data | {"serial": _serial(name, data)}, **arguments)


def preload() -> None:
    """Once for each tab, whose browser would else sit idle while its first page is made."""
    if not st.session_state.get("has_preloaded"):
        st.session_state["has_preloaded"] = True
        mount("preload", isolated=False, data={})


def _serial(name: str, data: dict[str, Any]) -> int:
    """Rises only with a change, so that Streamlit need not send the same data again.

    It starts at the clock's milliseconds, since a tab may outlive the server.
    """
    before, serial = st.session_state.get(f"last_{name}_data", (None, time.time_ns() // 10**6))
    serial += data != before
    st.session_state[f"last_{name}_data"] = data, serial
    return int(serial)
