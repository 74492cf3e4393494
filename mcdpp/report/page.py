"""The report as one HTML file that loads nothing and runs no script."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from jinja2 import Environment, PackageLoader, StrictUndefined

from mcdpp.analysis import Compromise, Failure, Shared
from mcdpp.model import Kind, Network, Result, Vpn
from mcdpp.report.content import KIND_TITLES, Content
from mcdpp.report.picture import draw
from mcdpp.wording import amount

_TEMPLATES = Environment(
    loader=PackageLoader("mcdpp.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@dataclass(frozen=True)
class _Outcome:
    """All failures that take down the same lines. One row for them keeps the table to a few pages."""

    down: tuple[int, ...]
    down_if_shortest: tuple[int, ...]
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
    picture = draw(network, answer.routes, [*content.shared, *ducts])
    colours = colours or picture.colours
    parallel = Counter(frozenset((link.source, link.target)) for link in network.links)

    def name_of(thing: Failure | Shared) -> str:
        if thing.kind != "link":
            return thing.name
        link = network.link_by_id[thing.name]
        has_twin = parallel[frozenset((link.source, link.target))] > 1
        return f"{link.source} – {link.target}" + (f" ({link.id})" if has_twin else "")

    alike: dict[tuple[tuple[int, ...], ...], dict[Kind, list[str]]] = defaultdict(lambda: defaultdict(list))
    for failure in content.resilience.failures:
        alike[failure.down, failure.down_if_shortest][failure.kind].append(name_of(failure))
    outcomes = [_Outcome(down, theirs, names) for (down, theirs), names in alike.items()]
    outcomes.sort(key=lambda o: (-len(o.down), -len(o.down_if_shortest), o.down, o.down_if_shortest))
    return _TEMPLATES.get_template("report.html").render(
        content=content,
        lines=content.lines,
        outcomes=outcomes,
        picture=picture,
        colours=colours,
        inks=list(map(_ink_on, colours)),
        credit=credit,
        kind_titles=KIND_TITLES,
        name_of=name_of,
        amount=amount,
        money=partial(_money, whole=all(link.cost.is_integer() for link in network.links)),
    )


def _money(value: float, whole: bool) -> str:
    """With the same decimals throughout, so that columns line up."""
    return amount(value) if whole or 0 < abs(value) < 0.1 else f"{value:,.2f}"


def _ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return "#111827" if 0.299 * red + 0.587 * green + 0.114 * blue > 145 else "#FFFFFF"
