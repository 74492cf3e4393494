"""The picture as one interactive HTML file that needs neither a server nor the internet."""

import posixpath
import re
from base64 import b64encode
from collections.abc import Sequence

import pyvis.network

from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.canvas.picture_data import Drawing, scene_data
from mcdpp.ui.canvas.scene import Scene
from mcdpp.ui.shell import assets
from mcdpp.workspace.project import Project

_IMPORT = re.compile(r'(?<=from ")\.[\w./]+(?=")')


def interactive_html(
    project: Project, drawing: Drawing, scene: Scene, summary: str, styles: Sequence[RouteStyle] = ()
) -> bytes:
    page = pyvis.network.Network(heading=project.name)
    # Assigned directly: add_node would turn "007" into 7, and add_edge would drop parallel links.
    page.nodes, page.edges = drawing.nodes, drawing.edges
    # pyvis's own template asks a CDN for Bootstrap and does not escape its heading.
    page.set_template_dir(str(assets.STATIC / "standalone"), "standalone.html")
    embedded = {"vis-network.js": _data_url(assets.read("vis-network.js"), "text/javascript")}
    if drawing.layout.on_map:
        outlines = (name for name in assets.FILES if name.startswith("outlines/"))
        embedded |= {name: _data_url(assets.read(name), "application/json") for name in outlines}
    page.templateEnv.globals.update(
        style=assets.read("canvas.css"),
        import_map={"imports": _modules("standalone/standalone.js")},
        embedded=embedded,
        on_map=drawing.layout.on_map,
        scene=scene_data(project, drawing, scene, styles),
        summary=summary,
        credit=project.credit,
    )
    return str(page.generate_html()).encode()


def _modules(entry: str) -> dict[str, str]:
    """`entry` and all that it imports, as data URLs. Those cannot import by relative path, only by name."""
    modules: dict[str, str] = {}
    wanted = [entry]
    while wanted:
        if (name := wanted.pop()) not in modules:
            source = assets.read(name)
            for path in set(_IMPORT.findall(source)):
                wanted.append(posixpath.normpath(posixpath.join(posixpath.dirname(name), path)))
                source = source.replace(f'from "{path}"', f'from "{wanted[-1]}"')
            modules[name] = _data_url(source, "text/javascript")
    return modules


def _data_url(text: str, mime: str) -> str:
    return f"data:{mime};charset=utf-8;base64,{b64encode(text.encode()).decode()}"
