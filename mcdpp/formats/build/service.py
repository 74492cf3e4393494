"""Reads which nodes and links are out of service."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, Mend, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.formats.parsing.values.cells import as_text, is_placeholder
from mcdpp.formats.parsing.values.states import NO, OF_OTHER_SENSES, YES, is_in_service, state_key
from mcdpp.formats.readers.draft import DraftLink, DraftNode
from mcdpp.model import Link, Node
from mcdpp.wording import counted

Parts = Sequence[DraftNode | DraftLink]
# The Topology Zoo copies remarks from the legends of maps into this field. They must not stop a file.
_FREE_TEXT = "LinkStatus"
_ENDED = {("decommissioned",), ("retired",), ("ceased",), ("disconnected",), ("deleted",)}
_DATE = re.compile(r"(?:19|20)\d\d\b|\d\d?[./-]\w{1,3}[./-]\d\d")
_MOST_STATES = 12


def out_of_service(parts: Parts, columns: Columns, assumptions: Assumptions) -> set[int]:
    """The indices of the parts that any column takes out of service. An empty cell means in service."""
    told = _told_states(assumptions)
    out: set[int] = set()
    for meaning in ("in_service", "out_of_service", "status"):
        for name in columns.take_all(
            meaning, partial(_fits, meaning, parts=parts, is_table=columns.is_table)
        ):
            holders = defaultdict(list)
            for at, part in enumerate(parts):
                holders[as_text(part.fields.get(name))].append(at)
            for text, indices in holders.items():
                state = told.get(state_key(text), _state(text, meaning))
                if state is None:
                    _ask(text, name, [parts[at] for at in indices], columns, assumptions)
                if not state:
                    out.update(indices)
    return out


def hidden_links(links: Sequence[DraftLink], assumptions: Assumptions) -> set[int]:
    hidden = {at for at, link in enumerate(links) if link.is_hidden}
    if not hidden:
        return hidden
    answers = {"skip": "Out of service", "use": "In service"}
    where = f"{counted(len(hidden), 'row')} hidden or struck out, from {links[min(hidden)].place},"
    if assumptions.choose("hidden_rows", "Hidden rows are", answers, "skip") == "use":
        assumptions.note(f"The links in {where} count like the others.")
        return set()
    assumptions.warn(
        f"The links in {where} were read as out of service.", Mend("Use them", "hidden_rows", "use")
    )
    return hidden


def _fits(meaning: str, name: str, parts: Parts, is_table: bool) -> bool:
    words = vocabulary.words(name)
    if not vocabulary.fits(meaning, name):
        is_open = meaning == "status" and (is_table or "status" in words) and not vocabulary.is_known(name)
        return is_open and _holds_states(name, parts)
    if (meaning != "status" and "service" in words) or "status" in words:
        return True
    # 'State' may be Texas or 'OK', and 'Planned' a date.
    texts = {as_text(part.fields.get(name)) for part in parts} - {""}
    if meaning == "status":
        texts = {text for text in texts if len(text) != 2 or text.lower() == "up"}
    elif words in _ENDED and any(map(_DATE.match, texts)):
        return True
    return any(_state(text, meaning) is not None for text in texts if not _DATE.match(text))


def _holds_states(name: str, parts: Parts) -> bool:
    """Under any heading, a few words that are mostly states, and take something out of service."""
    texts: set[str] = set()
    for part in parts:
        if isinstance(cell := part.fields.get(name), str) and cell not in texts:
            texts.add(cell)
            if len(texts) > _MOST_STATES:
                return False
    words = [text for text in texts if not is_placeholder(text)]
    states = list(map(is_in_service, words))
    is_plain = any(
        is_in_service(word) is not None and state_key(word) not in OF_OTHER_SENSES for word in words
    )
    return is_plain and False in states and 2 * (len(states) - states.count(None)) > len(words)


def _state(text: str, meaning: str) -> bool | None:
    """Whether it is in service; None for a word that is not known."""
    key = state_key(text)
    if is_placeholder(text) and key not in ("unknown", "tbd", "tbc", "notknown", "unbekannt"):
        return True
    if key in YES or key in NO:
        return (key in YES) != (meaning == "out_of_service") if meaning != "status" or len(key) > 1 else None
    return False if meaning == "out_of_service" and _DATE.match(text) else is_in_service(text)


def _told_states(assumptions: Assumptions) -> Mapping[str, bool]:
    told = {}
    for word, answer in assumptions.entries("states").items():
        state = {"in": True, "out": False}.get(
            answer.lower(), _state(answer, "in_service") if answer else None
        )
        if state is None:
            raise FileError(
                f"the state {quoted(word)} is either 'in' or 'out' of service, not {quoted(answer)}."
            )
        told[state_key(word)] = state
    return told


def _ask(text: str, name: str, holders: Parts, columns: Columns, assumptions: Assumptions) -> None:
    mends = (
        Mend("In service", "states", "in", text),
        Mend("Out of service", "states", "out", text),
        Mend("Do not use this column", columns.option, IGNORE, name),
    )
    others = f", here and in {len(holders) - 1:,} more" if len(holders) > 1 else ""
    if name == _FREE_TEXT and not columns.is_table:
        assumptions.warn(f"The status {quoted(text)} is not known, and was read as out of service.", *mends)
        return
    problem = f"{quoted(name)} is {quoted(text)}{others}. Does that mean in service or out of service?"
    remedy = f"Add {assumptions.flag('state')} {quoted(text + '=in')} or {quoted(text + '=out')}."
    assumptions.fault(FileError(problem, holders[0].place, remedy, mends, name))


def note_service_state(nodes: Sequence[Node], links: Sequence[Link], assumptions: Assumptions) -> None:
    for noun, names in (
        ("node", [node.name for node in nodes if not node.in_service]),
        ("link", [link.id for link in links if not link.in_service]),
    ):
        if names:
            assumptions.note(
                f"Out of service, and used by no route: {counted(len(names), noun)}, {listed(names)}."
            )
