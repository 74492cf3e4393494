"""Reads the risk groups of links and nodes, from every column that names any. In doubt, two names are one."""

import re
from collections import defaultdict
from collections.abc import Sequence

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.values.cells import as_text, gist, is_blank, split_groups, without_accents
from mcdpp.formats.readers.draft import DraftLink, DraftNode
from mcdpp.wording import counted

Groups = list[tuple[str, ...]]
_CONJUNCTION = re.compile(r"\s*[/&+]\s*|\s+(?:and|und|et)\s+")
_QUALIFIER = re.compile(r"\s*[():]\s*")
_WHOLE_NUMBER = re.compile(r"(\d+)\.0")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_TICKS = dict.fromkeys(("yes", "y", "true", "x", "ja"), True) | dict.fromkeys(
    ("no", "n", "false", "nein"), False
)
_DITTO = {
    '"',
    "''",
    "”",
    "″",
    "〃",
    '-"-',
    "ditto",
    "dito",
    "dto.",
    "same",
    "as above",
    "same as above",
    "s.o.",
}


def risk_columns(columns: Columns) -> list[str]:
    def fits(name: str) -> bool:
        of_nodes = columns.noun == "node" and vocabulary.words(name) in (("building",), ("building", "id"))
        cells = {cell.lower() for cell in columns.samples[name] if cell}
        is_rating = vocabulary.words(name) == ("risk",) and cells and cells <= {"low", "medium", "high"}
        return (of_nodes or vocabulary.fits("srlg", name)) and not is_rating

    return columns.take_all("srlg", fits)


def read_risk_groups(
    nodes: Sequence[DraftNode], links: Sequence[DraftLink], assumptions: Assumptions
) -> tuple[Groups, Groups]:
    """The groups of each node and of each link."""
    of_links, link_columns = _stated(links, assumptions.columns, assumptions)
    of_nodes, node_columns = _stated(nodes, assumptions.node_columns, assumptions)
    stated = dict.fromkeys(name for groups in (*of_links, *of_nodes) for name in groups)
    if not stated:
        return of_nodes, of_links
    meant = unified_names(list(stated), assumptions)
    names = dict.fromkeys(name for groups in meant.values() for name in groups)
    sources = listed(dict.fromkeys(link_columns + node_columns), 20)
    assumptions.note(f"Read {counted(len(names), 'risk group')} from {sources}: {listed(names, 3)}.")

    if all(groups == (name,) for name, groups in meant.items()):
        return of_nodes, of_links

    def unified(parts: Groups) -> Groups:
        return [tuple(name for stated in groups for name in meant[stated]) for groups in parts]

    return unified(of_nodes), unified(of_links)


def _stated(
    parts: Sequence[DraftNode | DraftLink], columns: Columns, assumptions: Assumptions
) -> tuple[Groups, list[str]]:
    groups: Groups = [()] * len(parts)
    used = []
    for name in risk_columns(columns):
        cells = [part.fields.get(name) for part in parts]
        texts = {cell: tuple(split_groups(cell)) for cell in {c for c in cells if isinstance(c, str | bool)}}
        if dittos := [text for text in texts if columns.is_table and as_text(text).lower() in _DITTO]:
            assumptions.note(
                f"In {listed([name])}, {listed(sorted(map(as_text, dittos)))} repeats the cell above."
            )
            for at in range(1, len(cells)):
                cells[at] = cells[at - 1] if cells[at] in dittos else cells[at]
        if nothing := sorted(
            as_text(text) for text, found in texts.items() if not found and not is_blank(text)
        ):
            assumptions.note(f"In {listed([name])}, {listed(nothing)} means no risk group.")
        values = {value.casefold() for found in texts.values() for value in found}
        if name != "srlg" and values and values <= _TICKS.keys():  # A column 'Bridge' with yes and no.
            texts = {
                text: (name,) * any(_TICKS[v.casefold()] for v in found) for text, found in texts.items()
            }
        for at, cell in enumerate(cells):
            if cell is not None:
                groups[at] += texts[cell] if isinstance(cell, str | bool) else tuple(split_groups(cell))
        used += [name] * any(not is_blank(cell) for cell in cells)
    return groups, used


def risk_key(name: str) -> str:
    """Equal for the spellings of one risk group."""
    number = _WHOLE_NUMBER.fullmatch(name)  # pandas writes a column with gaps as 7.0.
    return _LEADING_ZEROS.sub("", number[1] if number else without_accents(gist(name)))


def unified_names(names: list[str], assumptions: Assumptions) -> dict[str, tuple[str, ...]]:
    """The groups that each stated name stands for."""

    spellings = defaultdict(list)
    for name in names:
        spellings[risk_key(name)].append(name)
    if varied := [found for found in spellings.values() if len(found) > 1]:
        sets = "; ".join(listed(found) for found in varied[:10]) + ("; and more" if len(varied) > 10 else "")
        assumptions.note(
            f"Spellings that differ only in case, punctuation or zeros are one risk group: {sets}."
        )
    meant = {name: (found[0],) for found in spellings.values() for name in found}
    unified: dict[str, tuple[str, ...]] = dict(meant)
    # 'Duct 1 / Duct 2' is both, but 'K/12' may be one name: so parts count where they occur elsewhere too.
    holders = defaultdict(list)
    for name in names:
        if len(parts := _CONJUNCTION.split(name)) > 1:
            for part in parts:
                if len(part) > 1 and (risk_key(part) in spellings or _is_whole_name(part)):
                    holders[risk_key(part)].append((name, part))
        if len(parts := _QUALIFIER.split(name)) > 1:  # 'D7 (north)' is in 'D7'.
            for part in parts:
                if len(part) > 1 and risk_key(part) in spellings:
                    holders[risk_key(part)].append((name, part))
    joined = []
    for part_key, found in holders.items():
        if part_key in spellings or len(found) > 1:
            group = spellings[part_key][0] if part_key in spellings else found[0][1]
            for name, _ in found:
                unified[name] += (group,)
                joined.append(name)
    if joined:
        assumptions.note(
            f"Names such as {listed(joined[:1])} also count as the risk groups that they combine."
        )
    return unified


def _is_whole_name(part: str) -> bool:
    return any(map(str.isalpha, part)) and any(map(str.isdigit, part))
