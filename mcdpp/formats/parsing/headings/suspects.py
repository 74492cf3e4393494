"""Tells which unused headings and remarks may hide a risk, a state or a rule."""

import re
from collections.abc import Iterable
from itertools import islice

from mcdpp.formats.parsing.headings import vocabulary

_LIKE_A_RISK = re.compile(
    r"srl?g|risk|risik|duct(?<!product)|conduit|trench|trasse|rohr|wayleave|right ?of ?way|easement|corridor"
    r"|cable|kabel|sheath|bridge|tunnel|crossing|pole|manhole|shared|divers|disjoint|segment|building"
    r"|\b(?:route|path|span|via|fib(?:re|er)|group|rack|bundle|bearer|pipe|carrier|provider|supplier)s?\b"
)
_LIKE_A_STATE = re.compile(
    r"status|life ?cycle|decom|retire|cease|planned|out of|\b(?:rfs|phase|stage|eol|end date)\b"
)
_LIKE_A_RULE = re.compile(
    r"avoid|exclu|inclu|max|limit|pinned|latenc|delay|rtt|group|divers|disjoint|protect|redundan|separat"
    r"|srl?g|risk|duct(?<!product)|constrain|must|requir|bandw|[mg]bit|[mg]bps|backup"
    r"|\b(?:via|hops?|path|route|pair|sla|not|min)\b"
)
_DESCRIPTIVE = {"type", "count", "colour", "color", "date", "details", "size", "diameter", "depth", "length"}
_REMARK_ON_A_LINK = re.compile(
    r"\b(?:srlg|(?:sub)?ducts?\b|conduit|trench|shared? with|same (?:route|cable)|decom|planned|proposed"
    r"|out of service|do not use|stillgelegt|geplant)"
)
_REMARK_ON_A_LINE = re.compile(r"\b(?:avoid|must|via\b|divers|disjoint|separate|not through|exclud|max\b)")
_MOST_REMARKS = 5_000


def telling_remark(cells: Iterable[object], noun: str) -> str:
    """The first of a column's cells that speaks of a risk, a state or a rule; "" if none does."""
    sign = _REMARK_ON_A_LINE if noun == "demand" else _REMARK_ON_A_LINK
    remarks = dict.fromkeys(cell for cell in cells if type(cell) is str and len(cell) > 3)
    return next((text for text in islice(remarks, _MOST_REMARKS) if sign.search(text.lower())), "")


def may_matter(heading: str, noun: str = "link") -> bool:
    words = vocabulary.words(heading)
    text = " ".join(words)
    if noun == "demand":
        return bool(_LIKE_A_RULE.search(text))
    return bool(_LIKE_A_STATE.search(text) or (_LIKE_A_RISK.search(text) and _DESCRIPTIVE.isdisjoint(words)))
