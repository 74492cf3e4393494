"""The report's tables as an Excel workbook, with one row for each failure so that they can be filtered."""

from collections.abc import Iterable, Sequence

from mcdpp.analysis import Compromise, Failure
from mcdpp.formats.parsing.values.cells import join_list
from mcdpp.formats.writers.files import Cell, Rows, to_xlsx
from mcdpp.formats.writers.route_exports import load_rows
from mcdpp.model import Kind, Network, Result, Vpn
from mcdpp.model.lines import Line
from mcdpp.report.content import INTERNAL, KIND_TITLES, Content
from mcdpp.wording import joined

_MOST_SITES = 100
_SHORTEST = "with shortest paths"
LINE_FACTS = ("Name", "Diversity group", "Bandwidth (Mbit/s)", "Latency (ms)", "Latency estimated")


def excel_report(network: Network, vpn: Vpn, answer: Result | Compromise, *, title: str = "") -> bytes:
    """The content of an .xlsx file. Raises `InputError` if `answer` has no routes, or they no longer fit."""
    content = Content.of(network, vpn, answer, title)
    sheets = {"Summary": _summary(content), "Routes": _routes(content)}
    if content.shared:
        sheets["Shared"] = [
            ("Kind", "Name", "Between", "Lines", "Diversity group"),
            *(
                (*_thing(network, s.kind, s.name), _numbers(s.demands), s.diversity_group or None)
                for s in content.shared
            ),
        ]
    if isinstance(answer, Compromise) and answer.reached:
        sheets["Diversity groups"] = [
            ("Diversity group", "Lines", "Kept", "Reached"),
            *((r.diversity_group, _numbers(r.demands), _yes_no(r.kept), r.text) for r in answer.reached),
        ]
    if content.closeness and content.closeness.too_near:
        sheets["Too near"] = [
            ("Lines", "Closest (m)", "Together (km)", "Longitude", "Latitude", "Links"),
            *(
                (_numbers(a.demands), a.metres, a.together_km, *a.points[0], join_list(a.links))
                for a in content.closeness.too_near
            ),
        ]
    if content.to_be_built:
        sheets["To be built"] = [
            ("Line", "Link", "From", "To", "km", "Cost"),
            *(
                (line.number, k.id, k.source, k.target, k.length, k.cost)
                for line in content.lines
                for k in map(network.require_link, line.to_be_built)
            ),
        ]
    sheets["Worst failures"] = _worst_failures(content)
    sheets["Failures"] = _failures(content, content.resilience.failures)
    sheets["Site failures"] = _failures(content, content.resilience.site_failures)
    header = ("Link", "Between", "Lines", "Which", "Load (Mbit/s)", "Capacity (Mbit/s)", "Load (%)")
    sheets["Link loads"] = [header, *load_rows(network, vpn, answer.routes)[1:]]
    return to_xlsx(sheets)


def _summary(content: Content) -> Rows:
    total = content.price.total
    return [
        ("Item", "Value"),
        ("VPN", content.title),
        ("Network", content.network.name),
        ("Date", content.day.isoformat()),
        ("Lines", len(content.answer.routes)),
        ("Routing", content.mode),
        ("Promise", f"{content.promise} {content.caveat}".strip()),
        ("Cost", total.cost),
        (f"Cost {_SHORTEST}", total.cheapest),
        ("Price of diversity", total.extra),
        ("Price of diversity (%)", total.percent and round(total.percent, 2)),
        ("Proved minimal", _yes_no(content.proved)),
        ("Proof", content.proof),
        *([("Rests on", content.basis)] if content.basis else []),
        *([("On the ground", content.closeness.sentence)] if content.closeness else []),
        *([("To be built", content.to_be_built)] if content.to_be_built else []),
        ("Internal", INTERNAL),
    ]


def _routes(content: Content) -> Rows:
    costs = ("Cost", "Shortest path", "Price of diversity")
    rows: list[Sequence[Cell]] = [("Line", "From", "To", "Hops", "km", *costs, "Nodes", "Links", *LINE_FACTS)]
    for line, premium in zip(content.lines, content.price.per_demand, strict=True):
        route = line.route
        rows.append(
            (
                *(line.number, route.source, route.target, len(route.links), line.km and round(line.km, 1)),
                *(premium.cost, premium.cheapest, premium.extra),
                *(join_list(route.nodes), join_list(route.links), *line_facts(line)),
            )
        )
    return rows


def line_facts(line: Line) -> tuple[Cell, ...]:
    """The cells under `LINE_FACTS`."""
    latency = (
        (None, None) if line.latency is None else (round(line.latency, 3), _yes_no(line.latency_is_estimate))
    )
    return line.name or None, join_list(line.diversity_groups) or None, line.bandwidth, *latency


def _worst_failures(content: Content) -> Rows:
    most, in_a_group = "Most lines down", "Most lines down in one diversity group"
    rows: Rows = [
        ("What fails", "Kept apart", most, f"{most} {_SHORTEST}", in_a_group, f"{in_a_group} {_SHORTEST}"),
        *(
            (
                e.title,
                _yes_no(e.kept_apart),
                e.worst,
                e.worst_if_shortest,
                e.in_a_group,
                e.in_a_group_if_shortest,
            )
            for e in content.exposures
        ),
    ]
    return rows if content.vpn.diversity_groups else [row[:4] for row in rows]


def _failures(content: Content, failures: Iterable[Failure]) -> Rows:
    effects = ("Lines down", "Which", f"Lines down {_SHORTEST}", f"Which {_SHORTEST}")
    rows: list[Sequence[Cell]] = [("Kind", "Name", "Between", *effects, "Breach", "Sites cut off")]
    breaches = set(content.resilience.breaches)
    for failure in failures:
        ours, theirs = ((len(down), _numbers(down)) for down in (failure.down, failure.down_if_shortest))
        thing = _thing(content.network, failure.kind, failure.name)
        rows.append(
            (*thing, *ours, *theirs, _yes_no(failure in breaches), joined(failure.cut_off, _MOST_SITES))
        )
    return rows


def _thing(network: Network, kind: Kind, name: str) -> tuple[str, str, str | None]:
    link = network.link_by_id[name] if kind == "link" else None
    return KIND_TITLES[kind], name, f"{link.source} – {link.target}" if link else None


def _numbers(demands: Iterable[int]) -> str:
    return ", ".join(map(str, demands))


def _yes_no(value: bool) -> str:
    return "yes" if value else "no"
