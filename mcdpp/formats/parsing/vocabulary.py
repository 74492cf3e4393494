"""The usual names of columns and fields, in every format alike."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# Within a role, an earlier name wins over a later one.
_NAMES = {
    "source": "source from aend enda a von src origin start begin quelle anfang origen origine desde de "
    "aside sidea endpointa endpoint1 end1 1 u",
    "target": "target to zend endz bend endb z b nach dst dest destination end ziel ende bis sink tgt "
    "destino hasta vers zside sidez bside sideb endpointb endpointz endpoint2 end2 2 v",
    "cost": "cost costs price kosten preis cout prix coste costo precio mrc weight gewicht",
    "length": "length lengthkm distance dist km lange laenge distanz entfernung longueur distancia "
    "fibrelength fiberlength kilometers kilometres miles",
    "id": "id linkid edgeid spanid circuitid lineid linkname link edge span circuit",
    "srlg": "srlg srlgs srg srgs riskgroup riskgroups sharedriskgroup sharedriskgroups srlgid srlgids",
    "name": "name label nodename sitename node site city pop location knoten standort stadt ort",
    "key": "id nodeid siteid code",
    "lon": "lon longitude long lng langengrad laengengrad lange laenge",
    "lat": "lat latitude breitengrad breite",
    "x": "x xcoord posx",
    "y": "y ycoord posy",
    "count": "count quantity qty anzahl",
    "geometry": "geometry wkt",
    "estimated": "estimated",
    "two_way": "twoway",
    "unlinked": "unlinkednode",
    "in_service": "inservice inbetrieb",
    "out_of_service": "outofservice ausserbetrieb",
    "avoid_nodes": "avoidnodes avoidnode excludenodes",
    "avoid_links": "avoidlinks avoidlink excludelinks",
    "max_hops": "maxhops maximumhops hoplimit",
    "max_length": "maxlength maxlengthkm maximumlength maxdistance maxkm lengthlimit",
    "via": "via vianodes vianode includenodes includenode include mustpass mustvisit passthrough through "
    "waypoints waypoint requirednodes transitnodes viasites routevia uber",
    "avoid_srlg": "avoidsrlg avoidsrlgs excludesrlg excludesrlgs excludedsrlg excludedsrlgs avoidsrg "
    "excludesrg avoidriskgroup avoidriskgroups excluderiskgroup excluderiskgroups avoidduct avoidducts "
    "excludeduct excludeducts srlgexclude srlgexclusion srlgavoid",
    "max_latency": "maxlatency maximumlatency latencylimit latencymax latencybudget latencybound maxdelay "
    "maximumdelay delaylimit delaymax delaybudget delaybound maxlatenz",
    "demand_name": "name demandname linename servicename circuitname demandid lineid serviceid circuitid "
    "requestid routeid label bezeichnung circuit line demand id",
    "diversity_group": "diversitygroup diversitygroups diversitygroupid diversegroup disjointgroup "
    "disjointgroups disjointnessgroup disjunctiongroup diversityset protectiongroup redundancygroup "
    "associationgroup divgroup diversitatsgruppe",
    "diverse_from": "diversefrom disjointfrom diverseto diversewith disjointwith disjointto separatefrom "
    "diversityfrom",
    "bandwidth": "bandwidth bw bandbreite pathbandwidth requiredbandwidth requestedbandwidth bitrate "
    "datarate speed cir capacity debit",
    "capacity": "capacity linkcapacity kapazitat kapazitaet capacite capacidad bandwidth linkbandwidth bw "
    "maxbandwidth bandbreite bitrate datarate linerate speed",
    "latency": "latency linklatency onewaylatency delay linkdelay onewaydelay propagationdelay latenz "
    "laufzeit latence latencia",
    "pinned": "pinned pinnedroute pinnedlinks",
    "route_nodes": "nodes path route nodelist",
    "route_links": "links linkids",
}
_RANKS = {role: {name: rank for rank, name in enumerate(names.split())} for role, names in _NAMES.items()}
_FILLERS = {"node", "site", "city", "name", "id", "pop", "location", "router", "knoten", "standort", "ort"}
# GIS programs add a 'Shape_Length' in whatever unit the map has.
_NOT_AMOUNTS = {"unit", "units", "center", "centre", "type", "code", "currency", "details", "shape"}
_MEASURED = ("max_length", "max_latency", "bandwidth", "capacity", "latency")
_TRAILING_UNIT = re.compile(
    r"(?:in)?(?:[kmgt](?:b|bs|bps|bits?|bitss|be)?|bps|bits?|[mμun]?s|[mμu]?sec|(?:milli|micro)?seconds"
    r"|km|(?:kilo)?met(?:er|re)s?|mi|miles|ft|feet)"
)
_UNIT_WORDS = ("unit", "units", "uom", "einheit", "unite", "unidad")
_LOOSE = 100
_LONGEST = 80


def find(role: str, fields: Iterable[str]) -> str:
    """The field that best fits `role`, or "" if none does."""
    ranked = [(rank, at, name) for at, name in enumerate(fields) if (rank := _rank(role, name)) is not None]
    return min(ranked)[2] if ranked else ""


def is_known(field: str) -> bool:
    return any(_rank(role, field) is not None for role in _NAMES)


def find_unit(amount: str, fields: Iterable[str]) -> str:
    """The column with the unit of `amount`: 'length_unit', or a bare 'Unit' right behind it."""
    names = list(fields)
    for before, field in zip(["", *names], names, strict=False):
        parts = words(re.sub(r" \(\d+\)$", "", field))
        rest = {word for word in parts if word not in (*_UNIT_WORDS, "of", "measure")}
        if any(word in _UNIT_WORDS for word in parts) and (
            rest <= set(words(amount)) if rest else before == amount
        ):
            return field
    return ""


def find_at_end(end: str, role: str, fields: Iterable[str]) -> str:
    """A column such as 'A-end latitude', which describes the link's source or target."""
    for field in fields:
        rest = [word for word in words(field) if word not in _RANKS[role]]
        if "".join(rest[-2:]) in _RANKS[role]:
            rest = rest[:-2]
        if len(rest) < len(words(field)) and _rank(end, " ".join(rest)) is not None:
            return field
    return ""


@lru_cache(maxsize=4096)
def words(field: str) -> tuple[str, ...]:
    """'linkLength (km)' gives link, length, km. Case and accents are dropped."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", field[:_LONGEST]) if not unicodedata.combining(c)
    )
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold()))


@lru_cache(maxsize=16384)
def _rank(role: str, field: str) -> int | None:
    ranks, parts = _RANKS[role], words(re.sub(r"[(\[].*", "", field[:_LONGEST]))
    whole = "".join(parts)
    if whole.isdigit():
        return None
    if whole in ranks:
        return ranks[whole]
    if role in _MEASURED:
        for cut in range(1, len(parts)):
            if "".join(parts[:cut]) in ranks and _TRAILING_UNIT.fullmatch("".join(parts[cut:])):
                return ranks["".join(parts[:cut])]
    if role in ("source", "target"):
        for filler in _FILLERS:
            whole = whole.replace(filler, "") if filler in parts or whole.startswith(filler) else whole
        return _LOOSE + ranks[whole] if whole in ranks else None
    if role in ("cost", "length"):
        # 'Monthly cost' is a cost and 'Route length' a length, but 'cost per km' and 'length unit' are not.
        other = _RANKS["length" if role == "cost" else "cost"]
        if not any(part in other or part in _NOT_AMOUNTS for part in parts):
            return min((_LOOSE + ranks[part] for part in parts if part in ranks), default=None)
    return None
