"""Finds the two columns that hold the ends of a link or demand."""

import re
from collections import Counter
from collections.abc import Collection, Mapping

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.numbers import mostly_numeric

Sample = Mapping[str, list[str]]
ENDS = ("source", "target")
_SYNTAX = re.compile(r"->|<\d+>|[{}]|^[(\[]$|^[=:>-]+$|=.*=|^[a-z]+ [a-z]+ [a-z]+ |[a-z] [a-z]{4,}[.!?]$")


def choose_ends(
    sample: Sample, has_header: bool, is_spaced: bool, sites: Collection[str], assumptions: Assumptions
) -> tuple[str, str]:
    columns = assumptions.columns
    free = {name: cells for name, cells in sample.items() if columns.said(name) in ("", *ENDS)}
    named = _named_ends(list(free))
    guess = list(named if has_header and all(named) else _guess_ends(free, has_header, sites))
    if not has_header and not sites and all(guess) and _is_nonsense(free, guess, is_spaced):
        guess = ["", ""]
    for at, end in enumerate(ENDS):
        guess[at] = next((name for name in free if columns.said(name) == end), guess[at])
    source = assumptions.choose("source", "One end", list(sample), guess[0])
    target = assumptions.choose("target", "Other end", list(sample), guess[1])
    columns.use(source, "source")
    columns.use(target, "target")
    if not source or not target or source == target:
        raise FileError(
            f"cannot tell which two columns hold the ends. The columns are {listed(sample, 20)}.",
            remedy=f"Name them with {assumptions.flag('source')} and {assumptions.flag('target')}.",
        )
    if not has_header or (source, target) != named:
        lead = "The ends" if has_header else "The table has no header; the ends"
        assumptions.note(f"{lead} are in {quoted(source)} and {quoted(target)}.")
    return source, target


def lists_cables(names: Collection[str]) -> bool:
    """As NetBox exports them: at each end a device, and a 'termination' or a port's type and name."""
    has_ports = any(vocabulary.find_beside_end("source", {word}, names) for word in ("termination", "type"))
    return has_ports and all(vocabulary.find_device(end, names) for end in ENDS)


def _named_ends(names: list[str]) -> tuple[str, str]:
    if lists_cables(names):
        return vocabulary.find_device("source", names), vocabulary.find_device("target", names)
    return vocabulary.find_ends(names)


def _guess_ends(sample: Sample, has_header: bool, sites: Collection[str]) -> tuple[str, str]:
    names = list(sample)
    if sites:
        fitting = [name for name in names if 2 * sum(v in sites for v in sample[name]) >= len(sample[name])]
        if len(fitting) == 2:
            return fitting[0], fitting[1]
    if has_header or len(names) < 2:
        return "", ""
    texts = [name for name in names if any(sample[name]) and not mostly_numeric(sample[name])]
    if len(texts) == 2:
        return texts[0], texts[1]
    if len(names) == 2 or (len(names) == 3 and names[2] not in texts):
        return names[0], names[1]
    # The two ends draw on the same names, which ids and remarks do not.
    holders = Counter(value for name in texts for value in set(sample[name]) if value)
    sharing = [name for name in texts if any(holders[value] > 1 for value in sample[name])]
    return (sharing[0], sharing[1]) if len(sharing) == 2 else ("", "")


def _is_nonsense(sample: Sample, ends: list[str], is_spaced: bool) -> bool:
    """Almost any text can be cut into columns. It is a list of links only if it looks like a network."""
    one, other = sample[ends[0]], sample[ends[1]]
    rows = [at for at in range(len(one)) if one[at] and other[at]]
    names = [name for at in rows for name in (one[at], other[at])]
    if 2 * sum(bool(_SYNTAX.search(name)) for name in names) >= len(rows) > 0:
        return True
    if is_spaced and any(not cells[at] for cells in sample.values() for at in rows):
        return True  # Prose, lists of neighbours, and names with spaces in them.
    if 2 < len(rows) < 200 and len({*names}) == len(names):
        return True
    # Words beside figures are a list of something else, or lines that start with a keyword.
    return len(rows) > 1 and mostly_numeric(one) != mostly_numeric(other) and {*one}.isdisjoint(other)
