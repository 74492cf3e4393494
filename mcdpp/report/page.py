"""The planner's report as one HTML file that loads nothing and runs no script."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from mcdpp.analysis import Compromise
from mcdpp.model import Kind, Network, Result, Vpn
from mcdpp.report.content import INTERNAL, KIND_TITLES, Content
from mcdpp.report.picture import draw
from mcdpp.report.rendering import render
from mcdpp.wording import amount

_MOST_ALLOWED_ROWS = 80
"""Of failures that take down no more lines than the promise allows."""
_FULLEST = 15


@dataclass(frozen=True)
class _Outcome:
    """All failures that take down the same lines. One row for them keeps the table to a few pages."""

    down: tuple[int, ...]
    down_if_shortest: tuple[int, ...]
    too_many: bool
    names: dict[Kind, list[str]]


def html_report(
    network: Network,
    vpn: Vpn,
    answer: Result | Compromise,
    *,
    title: str = "",
    credit: str = "",
    colours: Sequence[str] | None = None,
) -> str:
    """The page. `credit` names the source of the network's data; `colours` has a #RRGGBB for each route.

    Raises `InputError` if `answer` has no routes, or they no longer fit the network.
    """
    content = Content.of(network, vpn, answer, title)
    ducts = [item for item in content.left_open if item.kind == "group"]
    pinches = [approach.points[0] for approach in content.closeness.too_near] if content.closeness else []
    numbered = dict(enumerate(answer.routes, 1))
    picture = draw(network, numbered, [*content.shared, *ducts], colours=colours, pinches=pinches)
    parallel = Counter(frozenset((link.source, link.target)) for link in network.links)

    def name_of(kind: Kind, name: str) -> str:
        if kind != "link":
            return name
        link = network.link_by_id[name]
        has_twin = parallel[frozenset((link.source, link.target))] > 1
        return f"{link.source} – {link.target}" + (f" ({link.id})" if has_twin else "")

    alike: dict[tuple[tuple[int, ...], tuple[int, ...], bool], dict[Kind, list[str]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for f in content.resilience.failures:
        alike[f.down, f.down_if_shortest, f.too_many][f.kind].append(name_of(f.kind, f.name))
    outcomes = [_Outcome(*effect, names) for effect, names in alike.items()]
    outcomes.sort(key=lambda o: (not o.too_many, -len(o.down), -len(o.down_if_shortest), o.down))
    listed = sum(outcome.too_many for outcome in outcomes) + _MOST_ALLOWED_ROWS
    return render(
        "report.html",
        content=content,
        lines=content.lines,
        outcomes=outcomes[:listed],
        unlisted=sum(len(names) for outcome in outcomes[listed:] for names in outcome.names.values()),
        loads=[load for load in content.loads if load.percent][:_FULLEST],
        picture=picture,
        colours=picture.colours,
        credit=credit,
        internal=INTERNAL,
        reached=answer.reached if isinstance(answer, Compromise) else (),
        kind_titles=KIND_TITLES,
        name_of=name_of,
        money=partial(_money, whole=all(link.cost.is_integer() for link in network.links)),
    )


def _money(value: float, whole: bool) -> str:
    """With the same decimals throughout, so that columns line up."""
    return amount(value) if whole or 0 < abs(value) < 0.1 else f"{value:,.2f}"
