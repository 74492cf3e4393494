"""Tells which unused headings may hide a risk, a state or a rule."""

import re

from mcdpp.formats.parsing import vocabulary

_LIKE_A_RISK = re.compile(
    r"srl?g|risk|risik|duct(?<!product)|conduit|trench|trasse|rohr|wayleave|right ?of ?way|easement|corridor"
    r"|cable|kabel|sheath|bridge|tunnel|crossing|pole|manhole|shared|divers|disjoint|segment|building"
    r"|\b(?:route|path|span|via|fib(?:re|er)|group|rack|bundle|bearer|pipe|carrier|provider|supplier)s?\b"
)
_LIKE_A_STATE = re.compile(r"status|lifecycle|decommission|retire|planned|out of|\b(?:rfs|phase|stage|eol)\b")
_LIKE_A_RULE = re.compile(
    r"avoid|exclu|inclu|max|limit|pinned|latenc|delay|rtt|group|divers|disjoint|protect|redundan|separat"
    r"|srl?g|risk|duct(?<!product)|constrain|must|requir|bandw|[mg]bit|[mg]bps|backup"
    r"|\b(?:via|hops?|path|route|pair|sla|not|min)\b"
)
_DESCRIPTIVE = {"type", "count", "colour", "color", "date", "details", "size", "diameter", "depth", "length"}


def may_matter(heading: str, noun: str = "link") -> bool:
    words = vocabulary.words(heading)
    text = " ".join(words)
    if noun == "demand":
        return bool(_LIKE_A_RULE.search(text))
    return bool(_LIKE_A_RISK.search(text) or _LIKE_A_STATE.search(text)) and not _DESCRIPTIVE & {*words}
