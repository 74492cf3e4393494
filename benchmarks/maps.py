"""Times reading a map of 10,000 lines and a million points, a separated solve on it, and panning over it.

python -m benchmarks.maps

Reading and solving count the CPU time of a process of their own. Panning counts the time from one frame to
the next in Chromium, while the map is dragged a step in each.
"""

import json
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from playwright.sync_api import expect, sync_playwright

import mcdpp
from mcdpp.formats.writers.kml_export import as_kmz
from mcdpp.geo.globe import Floats
from mcdpp.workspace.project import new_project
from mcdpp.workspace.storage.store import Store
from tests.browser.driving import Canvas
from tests.browser.harness import Server, find_chromium
from tests.memory import peak_megabytes

SIDE = 72
POINTS_A_LINE = 100
T = TypeVar("T")

_DRAG = """async ({ picture }) => {
    const surface = picture.vis.canvas.frame.canvas, { x, y } = surface.getBoundingClientRect();
    const before = picture.vis.getViewPosition().x, frames = [];
    const point = (type, step) => surface.dispatchEvent(new PointerEvent(type, {
        bubbles: true, composed: true, pointerType: "mouse", clientX: x + 200 + 2 * step, clientY: y + 300,
    }));
    point("pointerdown", 0);
    for (let step = 1, last = performance.now(); step <= 120; step++) {
        point("pointermove", step);
        await new Promise(requestAnimationFrame);
        frames.push(-last + (last = performance.now()));
    }
    point("pointerup", 120);
    await new Promise(rested => setTimeout(rested, 1000));
    if (picture.vis.getViewPosition().x === before) throw new Error("The map did not move.");
    return frames;
}"""


def street_grid(side: int, points: int) -> tuple[dict[str, list[float]], list[Floats]]:
    """Winding lines of about 3 km that miss their towns by some metres, and spurs that end on their sides."""
    dice, lines = np.random.default_rng(0), []
    towns = {
        (i, j): np.array((10 + i * 0.045, 48 + j * 0.03)) + dice.uniform(-0.007, 0.007, 2)
        for i, j in np.ndindex(side, side)
    }
    for (i, j), here in towns.items():
        for there in (towns[key] for key in ((i + 1, j), (i, j + 1)) if key in towns):
            bend = np.sin(np.linspace(0, 3 * np.pi, points))[:, None] * dice.normal(0, 0.001, 2)
            lines.append(np.linspace(here, there, points) + bend + dice.normal(0, 3e-5, (points, 2)))
    for at in range(0, len(lines), 20):
        lines.append(np.linspace(foot := lines[at][points // 2], foot + 0.006, points))
    return {f"{i}-{j}": at.round(6).tolist() for (i, j), at in towns.items()}, [
        line.round(6) for line in lines
    ]


def write_map(path: Path, side: int, points: int) -> tuple[int, int]:
    towns, lines = street_grid(side, points)
    shapes = [(name, "Point", at) for name, at in towns.items()]
    shapes += ((f"Cable {n}", "LineString", line.tolist()) for n, line in enumerate(lines))
    if path.suffix == ".kmz":
        marks = (
            f"<Placemark><name>{name}</name><{kind}><coordinates>"
            + " ".join(f"{x},{y},0" for x, y in np.reshape(at, (-1, 2)).tolist())
            + f"</coordinates></{kind}></Placemark>"
            for name, kind, at in shapes
        )
        path.write_bytes(as_kmz(f"<kml><Document>{''.join(marks)}</Document></kml>".encode()))
    elif path.suffix == ".geojson":
        features = [
            {"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": at}}
            for name, kind, at in shapes
        ]
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    else:
        import shapely
        from pyogrio.raw import write

        wkb = shapely.to_wkb([getattr(shapely, kind)(at) for _, kind, at in shapes])
        names = np.array([name for name, _, _ in shapes], object)
        write(str(path), wkb, [names], ["name"], geometry_type="Unknown", crs="EPSG:4326")
    return len(lines), len(lines) * points


def read(path: Path) -> tuple[float, float]:
    mcdpp.read_network(Path(__file__).parents[1] / "sample_networks" / "street.kml")  # Loads the libraries.
    started = time.process_time()
    mcdpp.read_network(path)
    return time.process_time() - started, peak_megabytes()


def solve(path: Path) -> None:
    network = mcdpp.read_network(path)
    vpn = mcdpp.Vpn((mcdpp.Demand("5-5", f"{SIDE - 6}-{SIDE - 6}"),) * 2)
    dearer = replace(network, links=(replace(network.links[0], cost=99), *network.links[1:]))
    mcdpp.solve(network, vpn, "node")
    for title, case, metres in (
        ("no separation", network, None),
        ("30 m", network, 30),
        ("30 m, after a cost edit", dearer, 30),
    ):
        started = time.process_time()
        result = mcdpp.solve(case, vpn, "node", separation=metres, time_limit=120)
        print(f"{title}: {result.status}, {result.cost:.1f} km, {time.process_time() - started:.2f} s")


def pan(path: Path) -> None:
    vpn = mcdpp.Vpn((mcdpp.Demand("5-5", f"{SIDE - 6}-{SIDE - 6}"),) * 2)
    project_id = Store(path.parent).create(new_project("Streets", mcdpp.read_network(path), [vpn]))
    server = Server(path.parent)
    server.start()
    try:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.set_default_timeout(120_000)
            expect.set_options(timeout=120_000)
            started = time.perf_counter()
            page.goto(f"{server.url}/routes?project={project_id}")
            canvas = Canvas(page, "routes")
            canvas.wait_until("picture.routes.length && picture.labels")
            print(f"opened and solved in the dashboard: {time.perf_counter() - started:.1f} s")
            canvas.root.get_by_label("Show the whole network").click()
            for title, zoom in (("whole map", 1), ("a district", 8), ("a street", 80)):
                canvas.read("picture.zoom(argument)", zoom)
                canvas.settle()
                frames = sorted(canvas.root.evaluate(_DRAG))
                painting = canvas.root.evaluate("({ picture }) => picture.glider.frameTime")
                print(
                    f"panning over {title}: median {frames[len(frames) // 2]:.0f} ms a frame, "
                    f"slowest {frames[-1]:.0f} ms; {painting:.0f} ms to paint it anew"
                )
    finally:
        server.kill()


def apart(work: Callable[..., T], *arguments: object) -> T:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        done = pool.apply(work, arguments)
        pool.close()
        pool.join()
    return done


def main() -> None:
    sizes = {"whole": (SIDE, POINTS_A_LINE), "fewer lines": (23, POINTS_A_LINE), "fewer points": (SIDE, 10)}
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("kmz", "geojson", "gpkg"):
            for title, size in sizes.items():
                lines, points = apart(write_map, path := Path(folder) / f"{title}.{kind}", *size)
                seconds, megabytes = apart(read, path)
                print(f"{kind:8} {lines:6,} lines {points:9,} points {seconds:5.2f} s {megabytes:4.0f} MB")
        apart(solve, Path(folder) / "whole.kmz")
        apart(pan, Path(folder) / "whole.kmz")


if __name__ == "__main__":
    main()
