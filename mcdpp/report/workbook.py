"""The report's tables as an Excel workbook, with one row for each failure so that they can be filtered."""

from collections.abc import Iterable, Sequence

from mcdpp.analysis import Compromise, Failure
from mcdpp.formats.parsing.cells import join_list
from mcdpp.formats.writers.files import Cell, Rows, to_xlsx
from mcdpp.model import Kind, Network, Result, Vpn
from mcdpp.report.content import KIND_TITLES, Content

_SHORTEST = "with shortest paths"


def excel_report(network: Network, vpn: Vpn, answer: Result | Compromise, *, title: str = "") -> bytes:
    """The content of an .xlsx file. Raises `InputError` if `answer` has no routes, or they no longer fit."""
    content = Content.of(network, vpn, answer, title)
    sheets = {"Summary": _summary(content), "Routes": _routes(content)}
    if content.shared:
        sheets["Shared"] = [
            ("Kind", "Name", "Between", "Lines"),
            *((*_thing(network, s.kind, s.name), _numbers(s.demands)) for s in content.shared),
        ]
    sheets["Worst failures"] = [
        ("What fails", "Kept apart", "Most lines down", f"Most lines down {_SHORTEST}"),
        *((e.title, _yes_no(e.kept_apart), e.worst, e.worst_if_shortest) for e in content.exposures),
    ]
    sheets["Failures"] = _failures(network, content.resilience.failures)
    sheets["Site failures"] = _failures(network, content.resilience.site_failures)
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
    ]


def _routes(content: Content) -> Rows:
    costs = ("Cost", "Shortest path", "Price of diversity")
    rows: list[Sequence[Cell]] = [("Line", "From", "To", "Hops", "km", *costs, "Nodes", "Links")]
    for line in content.lines:
        route, premium = line.route, line.premium
        rows.append(
            (
                *(line.number, route.source, route.target, len(route.links), line.km),
                *(premium.cost, premium.cheapest, premium.extra),
                *(join_list(route.nodes), join_list(route.links)),
            )
        )
    return rows


def _failures(network: Network, failures: Iterable[Failure]) -> Rows:
    rows: list[Sequence[Cell]] = [
        ("Kind", "Name", "Between", "Lines down", "Which", f"Lines down {_SHORTEST}", f"Which {_SHORTEST}")
    ]
    for failure in failures:
        ours, theirs = ((len(down), _numbers(down)) for down in (failure.down, failure.down_if_shortest))
        rows.append((*_thing(network, failure.kind, failure.name), *ours, *theirs))
    return rows


def _thing(network: Network, kind: Kind, name: str) -> tuple[str, str, str | None]:
    link = network.link_by_id[name] if kind == "link" else None
    return KIND_TITLES[kind], name, f"{link.source} – {link.target}" if link else None


def _numbers(demands: Iterable[int]) -> str:
    return ", ".join(map(str, demands))


def _yes_no(value: bool) -> str:
    return "yes" if value else "no"
