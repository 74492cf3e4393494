"""The offer as an Excel workbook."""

from collections.abc import Sequence

from mcdpp.analysis import Offer, OfferedTier
from mcdpp.formats.parsing.values.cells import join_list
from mcdpp.formats.writers.files import Cell, Rows, to_xlsx
from mcdpp.report.offer.logo import Logo
from mcdpp.report.offer.proposal import Proposal
from mcdpp.report.workbook import LINE_FACTS, line_facts

_DOWNTIME = "Expected downtime (minutes a year)"


def offer_xlsx(offer: Offer, logo: Logo | None = None, credit: str = "") -> bytes:
    proposal = Proposal.of(offer)
    found, price = proposal.availability, offer.price_heading
    sheets: dict[str, Rows] = {
        "Offer": _summary(proposal, credit),
        "Lines": _without_empty_columns(_lines(proposal, price)),
        "Tiers": _without_empty_columns(_tiers(offer, price)),
        "Sites": [("Site", _DOWNTIME), *((site, round(minutes, 2)) for site, minutes in found.sites.items())],
    }
    if groups := offer.vpn.diversity_groups:
        sheets["Diversity groups"] = [
            ("Diversity group", "Lines", "All lines down (minutes a year)"),
            *((g, ", ".join(map(str, groups[g])), round(m, 2)) for g, m in found.diversity_groups.items()),
        ]
    if splits := (*found.singles, *found.doubles):
        sheets["Failures"] = [
            ("What fails", "Sites cut off", "Which", "Lines down"),
            *(
                (
                    " and ".join(map(proposal.thing, s.failed)),
                    len(s.cut_off),
                    join_list(s.cut_off)[:30_000],
                    len(s.down),
                )
                for s in splits
            ),
        ]
    return to_xlsx(sheets, picture=(logo.content, logo.pixels) if logo and logo.pixels else None)


def _summary(proposal: Proposal, credit: str) -> Rows:
    offer, tier = proposal.offer, proposal.tier
    rows: list[tuple[str, Cell]] = [
        ("Customer", offer.customer),
        ("Carrier", offer.carrier),
        ("Date", offer.day.isoformat()),
        ("Tier", tier.title),
        ("Lines", len(tier.routes)),
        ("Sites", len(offer.vpn.sites)),
        ("Price", tier.price),
        ("Currency", None if tier.price is None else offer.currency),
        ("Promise", tier.promise),
        *(("Rests on", sentence) for sentence in tier.basis),
        ("Worst single failure", ", ".join(tier.worst_failure)),
        *(("Downtime assumes", sentence) for sentence in proposal.availability.assumptions),
        ("Network data", credit),
    ]
    return [("Item", "Value"), *(row for row in rows if row[1] not in (None, ""))]


def _lines(proposal: Proposal, price: str) -> Rows:
    rows: list[Sequence[Cell]] = [
        ("Line", "From", "To", *LINE_FACTS, "km", "Lead-ins to be built", _DOWNTIME, price, "Route")
    ]
    prices = proposal.tier.line_prices or [None] * len(proposal.lines)
    for line, minutes, part in zip(proposal.lines, proposal.availability.lines, prices, strict=True):
        route, figures = (
            line.route,
            (line.km and round(line.km, 1), len(line.to_be_built) or None, round(minutes, 1), part),
        )
        rows.append(
            (line.number, route.source, route.target, *line_facts(line), *figures, join_list(route.nodes))
        )
    return rows


def _tiers(offer: Offer, price: str) -> Rows:
    def row(tier: OfferedTier) -> Sequence[Cell]:
        found = tier.availability
        minutes = (round(found.average_site, 2), round(found.worst_site, 2)) if found else (None, None)
        state = {"optimal": "proved most economical", "feasible": "possible", "infeasible": "not possible"}
        return (
            *(
                tier.title,
                "yes" if tier.key == offer.chosen else None,
                state.get(tier.status, "not known"),
                tier.price,
            ),
            *(", ".join(tier.worst_failure) if found else None, *minutes, tier.why_not or tier.promise),
        )

    downtimes = "Average site cut off (minutes a year)", "Worst site cut off (minutes a year)"
    return [
        ("Tier", "Offered", "Status", price, "Worst single failure", *downtimes, "Promise"),
        *map(row, offer.tiers),
    ]


def _without_empty_columns(rows: Rows) -> Rows:
    columns = (column for column in zip(*rows, strict=True) if any(cell is not None for cell in column[1:]))
    return list(zip(*columns, strict=True))
