"""Finds node names that may be one name typed in two ways, and merges those that the user says are."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend, listed, quoted
from mcdpp.formats.parsing.values.cells import gist, without_accents
from mcdpp.formats.readers.draft import Draft
from mcdpp.wording import counted

_MOST_OFFERS = 20
_MOST_NAMES_FOR_SLIPS = 3_000
_SHORTEST_FOR_SLIPS = 6


def likely_nodes(name: str, known: Iterable[str]) -> list[str]:
    """Up to three known names that may be meant, the likeliest first."""
    by_folded = {without_accents(other.casefold()): other for other in known}
    folded = without_accents(name[:200].casefold())
    longer = [other for other in by_folded if other.startswith((f"{folded} ", f"{folded}-"))]
    found = dict.fromkeys([folded] * (folded in by_folded) + longer + get_close_matches(folded, by_folded))
    return [by_folded[other] for other in found][:3]


def renaming(name: str, candidates: Iterable[str]) -> list[Mend]:
    return [Mend(f"Use {quoted(candidate)}", "rename", candidate, name) for candidate in candidates]


def rename_nodes(draft: Draft, names: Mapping[str, str]) -> None:
    """A node that gets the name of another becomes that node, and brings along what only it states."""
    if not names:
        return
    keys = {node.key: node.key for node in draft.nodes}
    keys = {node.label: node.key for node in draft.nodes if node.label} | keys
    by_key = {node.key: node for node in draft.nodes}
    moved = {}
    for old in names:
        new, seen = names[old], {old}
        while new in names and new not in seen:
            seen.add(new)
            new = names[new]
        moved[keys.get(old, old)] = keys.get(new, new)
    for old, new in moved.items():
        if old in by_key and old != new:
            node = by_key.pop(old)
            if new in by_key:
                by_key[new].fields = {**node.fields, **by_key[new].fields}
            else:
                node.key, node.label = new, ""
                by_key[new] = node
    draft.nodes = [
        node
        for node in draft.nodes
        if node.key in by_key and (node.key not in moved or by_key[node.key] is node)
    ]
    for link in draft.links:
        link.source, link.target = moved.get(link.source, link.source), moved.get(link.target, link.target)


def review_similar_names(draft: Draft, assumptions: Assumptions) -> None:
    """Without a list of nodes, a slip of the pen makes a new node, and nothing else would show it."""
    keys = [node.key for node in draft.nodes if not node.label]
    gists = list(map(gist, keys))
    if len({*gists}) == len(keys) > _MOST_NAMES_FOR_SLIPS:
        return
    by_gist = defaultdict(list)
    for key, text in zip(keys, gists, strict=True):
        by_gist[text].append(key)
    similar = [keys for keys in by_gist.values() if len(keys) > 1]
    slips = _slips(by_gist)
    if not similar and not slips:
        return
    uses = Counter(end for link in draft.links for end in (link.source, link.target))
    answers = {"keep": "Different nodes", "merge": "One node"}
    if similar and assumptions.choose("similar_names", "Similar names are", answers, "keep") == "merge":
        more = f" (and {counted(len(similar) - 1, 'more such set')})" if len(similar) > 1 else ""
        assumptions.note(
            f"The names {listed(similar[0])}{more} differ only in case or punctuation, and were merged."
        )
        usual = {key: max(keys, key=uses.__getitem__) for keys in similar for key in keys}
        rename_nodes(draft, {key: name for key, name in usual.items() if key != name})
        similar, slips = [], [[usual.get(key, key) for key in keys] for keys in slips]
    # Two real towns may differ by a letter, but then each is seldom named only once.
    slips = [k for k in slips if min(map(uses.__getitem__, k)) == 1 or len({*map(_unaccented, k)}) == 1]
    sets = [(keys, "only in case or punctuation") for keys in similar]
    sets += [(keys, "only by a letter or an accent") for keys in slips]
    for keys, how in sets[:_MOST_OFFERS]:
        name = max(keys, key=uses.__getitem__)
        assumptions.warn(
            f"The names {listed(keys)} differ {how}, and were kept as different nodes.",
            *(Mend(f"Merge {quoted(k)} into {quoted(name)}", "rename", name, k) for k in keys if k != name),
        )
    if len(sets) > _MOST_OFFERS:
        assumptions.warn(f"There are {len(sets) - _MOST_OFFERS:,} more sets of similar names.")


def _unaccented(name: str) -> str:
    return without_accents(gist(name)).replace("ae", "a").replace("oe", "o").replace("ue", "u")


def _slips(by_gist: Mapping[str, list[str]]) -> list[list[str]]:
    """Pairs of names that are equal but for accents, or once each has lost a letter."""
    if len(by_gist) > _MOST_NAMES_FOR_SLIPS:
        return []
    holders: dict[str, str] = {}
    pairs: dict[tuple[str, str], None] = {}
    for text, (key, *_) in by_gist.items():
        plain = _unaccented(text) if len(text) > 3 else text
        forms = {plain}
        # 'Berlin A' and 'Berlin B', or 'Router 11' and 'Router 12', are no slips.
        if _SHORTEST_FOR_SLIPS - 1 <= len(plain) <= 40 and all(
            len(word) > 2 and word.isalpha() for word in key.split()
        ):
            forms |= {
                plain[:at] + plain[at + 1 :] for at in range(len(plain)) if len(plain) >= _SHORTEST_FOR_SLIPS
            }
        for form in sorted(forms):
            if (other := holders.setdefault(form, key)) != key:
                pairs[other, key] = None
    return [list(pair) for pair in pairs]
