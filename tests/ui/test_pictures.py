from base64 import b64decode
from itertools import combinations, pairwise

import numpy as np
import pytest

import mcdpp
from mcdpp import Demand, Link, Network, Node, Route, Vpn
from mcdpp.report.picture import PALETTE
from mcdpp.ui.canvas.colours import inherited, route_styles, shared_styles
from mcdpp.ui.canvas.export import interactive_html
from mcdpp.ui.canvas.meetings import meetings
from mcdpp.ui.canvas.packed_courses import packed_courses
from mcdpp.ui.canvas.picture_data import Drawing
from mcdpp.ui.canvas.scene import Scene
from mcdpp.ui.widgets.charts import convergence, end_game_range
from mcdpp.workspace.background.runs import Point
from mcdpp.workspace.layout import full_layout
from mcdpp.workspace.project import new_project
from tests.browser.driving import case_project


def cross(a, b, c, d):
    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def test_117_routes_that_touch_differ_in_colour_within_the_safe_palette():
    project = case_project("mesh676", "mesh676-117")
    routes = mcdpp.solve(project.network, project.vpn).routes
    colours = [style.colour for style in route_styles(routes, project.network, full_layout(project.network))]
    assert len(colours) == 117 and set(colours) <= set(PALETTE)
    for (a, colour_a), (b, colour_b) in combinations(zip(routes, colours, strict=True), 2):
        assert colour_a != colour_b or set(a.nodes).isdisjoint(b.nodes)


def test_lines_keep_their_colours_when_another_is_deleted():
    project = case_project("dfn", "dfn-12")
    routes, layout = mcdpp.solve(project.network, project.vpn).routes, full_layout(project.network)
    styles = route_styles(routes, project.network, layout)
    assert (
        route_styles(routes[1:], project.network, layout, inherited(routes[1:], routes, styles)) == styles[1:]
    )


def test_two_hundred_lines_that_meet_stay_in_the_palette_and_a_pair_has_one_colour():
    demands = [Demand("hub", f"b{n // 2}", diversity_group=str(n // 2)) for n in range(200)]
    routes = [Route(d.source, d.target, (d.source, d.target), (str(n),), 1) for n, d in enumerate(demands)]
    styles = shared_styles(routes, Vpn(demands), {})
    assert styles[::2] == styles[1::2] and {style.colour for style in styles} == set(PALETTE)
    assert shared_styles(routes[2:], Vpn(demands[2:]), inherited(routes[2:], routes, styles)) == styles[2:]


def test_every_crossing_is_found_and_coloured_apart():
    points = np.random.default_rng(1).uniform(0, 100, (400, 2)).tolist()
    nodes = [Node(str(i), x=x, y=y) for i, (x, y) in enumerate(points)]
    links = [Link(a.name, a.name, b.name, 1) for a, b in list(pairwise(nodes))[::2]]
    network = Network(nodes, links)
    routes = [Route(link.source, link.target, (link.source, link.target), (link.id,), 1) for link in links]
    layout = full_layout(network)
    met, styles = meetings(routes, network, layout), route_styles(routes, network, layout)
    for i, j in combinations(range(len(routes)), 2):
        crosses = cross(*points[2 * i : 2 * i + 2], *points[2 * j : 2 * j + 2])
        assert (j in met[i]) == crosses
        assert not crosses or styles[i].colour != styles[j].colour


@pytest.mark.parametrize(
    "vision",
    [
        np.eye(3),
        # Protanopia, deuteranopia and tritanopia in linear RGB (Machado, Oliveira and Fernandes, 2009).
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ],
)
def test_added_colours_are_about_as_distinct_as_okabe_and_itos(vision):
    rgb = ((np.array([list(bytes.fromhex(colour[1:])) for colour in PALETTE]) / 255 + 0.055) / 1.055) ** 2.4
    to_xyz = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]
    x, y, z = np.cbrt(to_xyz @ (vision @ rgb.T).clip(0, 1))
    lab = np.array([116 * y, 500 * (x - y), 200 * (y - z)]).T
    assert min(np.linalg.norm(a - b) for a, b in combinations(lab, 2)) > 15


def test_the_exported_page_keeps_names_as_text_and_parallel_links():
    evil = "</script><b>x</b>"
    network = Network(
        [Node(evil), Node("007")], [Link(link_id, evil, "007", 1) for link_id in ("one", "two")]
    )
    project = new_project(evil, network, [Vpn([Demand(evil, "007")])])
    page = interactive_html(project, Drawing(network), Scene(), evil).decode()
    assert "<b>" not in page
    assert all(f'"id": "{name}"' in page for name in ("one", "two", "007"))


def test_the_axis_leaves_out_the_opening_but_holds_the_end_game():
    trace = [Point(0.01, 10, 9000), Point(0.5, 990, 1100), Point(6, 995, 1020), Point(10, 1000, 1000)]
    low, high = end_game_range([trace])
    assert 900 < low < 990 and 1100 < high < 1200


def test_a_running_plot_is_carried_on_to_now_as_steps():
    *_, cost, bound = convergence([Point(0.5, 1, None), Point(1, 2, 5)], now=3).data
    assert (cost.x, bound.y, bound.line.shape) == ((1, 3), (1, 2, 2), "hv")


def test_a_long_stretch_of_a_course_is_drawn_the_way_that_it_is_measured():
    short, long = ((10.0, 50.0), (10.001, 50.0)), ((0.0, 60.0), (10.0, 60.0), (10.0, 60.01))
    packed = packed_courses([short, (), long], {})
    first, second = (
        np.frombuffer(b64decode(packed[id(k)]), "<i4").reshape(-1, 2) / 1e6 for k in (short, long)
    )
    assert first.tolist() == list(map(list, short))
    assert second[[0, -2, -1]].tolist() == list(map(list, long)) and (np.diff(second[:-1, 0]) > 0).all()
    assert second[:, 1].max() == pytest.approx(60.0945, abs=0.001)  # The top of the geodesic.
    assert packed_courses([long], {id(long): "known"}) == {id(long): "known"}
