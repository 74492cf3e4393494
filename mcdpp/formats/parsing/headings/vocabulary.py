"""The usual names of columns and fields, in every format alike."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

# Within a role, an earlier name wins over a later one.
_NAMES = {
    "source": "source from aend enda a von src origin start begin quelle anfang origen origine desde de "
    "aside sidea endpointa endpoint1 end1 1 u local near nearend headend",
    "target": "target to zend endz bend endb z b nach dst dest destination end ziel ende bis sink tgt "
    "destino hasta vers zside sidez bside sideb endpointb endpointz endpoint2 end2 2 v remote far farend "
    "tailend neighbor neighbour peer",
    "cost": "cost costs price kosten preis cout prix coste costo precio mrc weight gewicht",
    "length": "length lengthkm distance dist km lange laenge distanz entfernung longueur distancia "
    "fibrelength fiberlength kilometers kilometres miles meters metres feet len mileage footage",
    "id": "id linkid edgeid spanid circuitid lineid linkname link edge span circuit",
    "metric": "metric igpmetric isismetric ospfmetric temetric linkmetric metrik igp",
    "circuit": "circuitid circuit circuitname circuitref circuitno circuitnumber cid cct cctid cctref "
    "leitung leitungsnummer",
    "directed": "directed oneway unidirectional isdirected",
    "name": "name label nodename sitename node site city pop location knoten standort stadt ort "
    "hostname device router",
    "key": "id nodeid siteid code",
    "lon": "lon longitude long lng langengrad laengengrad lange laenge",
    "lat": "lat latitude breitengrad breite",
    "x": "x xcoord posx",
    "y": "y ycoord posy",
    "count": "count quantity qty anzahl",
    "geometry": "geometry wkt",
    "estimated": "estimated",
    "to_be_built": "tobebuilt",
    "two_way": "twoway",
    "unlinked": "unlinkednode",
    "in_service": "inservice inbetrieb isup active isactive enabled operational live aktiv up inuse lit",
    "out_of_service": "outofservice ausserbetrieb decommissioned disabled retired inactive planned "
    "ceased disconnected deleted",
    "avoid_nodes": "avoidnodes avoidnode excludenodes excludenode excludednodes avoidsites excludesites",
    "avoid_links": "avoidlinks avoidlink excludelinks excludelink excludedlinks",
    "max_hops": "maxhops maximumhops hoplimit maxhopcount hopsmax maxpathlength",
    "max_length": "maxlength maxlengthkm maximumlength maxdistance maxkm lengthlimit "
    "maximumdistance distancelimit lengthmax maxlange",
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
    "associationgroup divgroup diversitatsgruppe diversepair diversitypair diversityid",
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
# A heading with such a word names risk groups, unless it only describes them, as 'Duct owner' does.
_DUCT = re.compile(
    r"(?:shared|common|sub|inner|micro|cable|kabel|schutz|leer)?"
    r"(?:srl?g|duct|conduit|trench|culvert|rohr|trasse|graben|kabelkanal|fourreau|conduite|tranchee|ducto"
    r"|conducto|canalizacion|zanja|cavidotto|kanalizacja|mantelbuis|risk(?:link)?group|risikogruppe)"
    r"(?:e?[sn])?(?:ids?|ref|no|nr|num|number|nummer|code|name|groups?|list|abschnitt)?"
)
_DESCRIPTIONS = """owner ownership operator provider supplier vendor type typ kind material class category
condition depth diameter size width count quantity qty colour color date year age fill occupancy usage free
status state len avoid exclude excluded exclusion include sz cnt dia diam mat own method total spare installed
position mm"""
# These have other senses too, as in 'Flood risk' and 'Tunnel speed', so all beside them must be harmless.
_RISKS = "risk risks fate risque risques riesgo riesgos bridge tunnel sheath"
_BESIDE_RISKS = """id ids name names no nr num number numbers ref reference code list group groups groupe
grupo de shared sharing common link links node cable fibre fiber route section segment primary secondary main
other additional end side source target entry or and value values used tag tags member of membership physical
crossing bank identifier east west te in resource domain zone"""
_STATES = "status state lifecycle zustand statut etat estado stato betriebsstatus betriebszustand"
_BESIDE_STATES = """link circuit cct span cable line node site device route fibre fiber service oper
operational operating op admin administrative current build construction provisioning inventory asset
lifecycle stage phase deployment connection install installation"""
_PORTS = {"port", "interface", "intf", "if", "iface", "ifname", "termination", "int"}
_RANKS = {role: {name: rank for rank, name in enumerate(names.split())} for role, names in _NAMES.items()}
_FILLERS = {"node", "site", "city", "name", "id", "pop", "location", "router", "knoten", "standort", "ort"}
_DEVICES = {"device", "host", "hostname", "switch", "system", "ne"}
# GIS programs add a 'Shape_Length' in whatever unit the map has.
_NOT_AMOUNTS = {"unit", "units", "center", "centre", "type", "code", "currency", "details", "shape"}
_MEASURED = ("max_length", "max_latency", "bandwidth", "capacity", "latency")
_TRAILING_UNIT = re.compile(
    r"(?:in)?(?:[kmgt](?:b|bs|bps|bits?|bitss|be)?|bps|bits?|[mμun]?s|[mμu]?sec|(?:milli|micro)?seconds"
    r"|km|(?:kilo)?met(?:er|re)s?|mi|miles|ft|feet)"
)
_UNIT_WORDS = ("unit", "units", "uom", "einheit", "unite", "unidad")
# Before a capital, but not in 'UoM'; and before the unit in a shapefile's 'LENGTHFT'.
_WORD_BREAK = re.compile(r"(?<=[a-z])(?<!Uo)(?=[A-Z])|(?i:(?:length|dist)(?=(?:m|ft|mi)$))")
_LOOSE = 100
_LONGEST = 80


def find(role: str, fields: Iterable[str]) -> str:
    """The field that best fits `role`, or "" if none does."""
    ranked = [(rank, at, name) for at, name in enumerate(fields) if (rank := _rank(role, name)) is not None]
    return min(ranked)[2] if ranked else ""


def has_role(role: str) -> bool:
    return role in _NAMES or role in ("srlg", "status")


@lru_cache(maxsize=4096)
def is_known(field: str) -> bool:
    return any(_rank(role, field) is not None for role in (*_NAMES, "srlg", "status"))


def find_ends(fields: Sequence[str]) -> tuple[str, str]:
    source, target = find("source", fields), find("target", fields)
    if target and not source:  # A list of neighbours calls the near end just 'device'.
        bare = (
            field for field in fields if words(field) and {*words(field)} <= _DEVICES | {"name", "router"}
        )
        source = next((field for field in bare if words(field) != ("name",)), "")
    return source, target


def find_port(end: str, fields: Sequence[str]) -> str:
    bare = (
        field for field in fields if end == "source" and len(words(field)) == 1 and words(field)[0] in _PORTS
    )
    # NetBox calls it 'side_a_name'.
    named = [field for field in fields if words(field)[:1] == ("side",)]
    return find_beside_end(end, _PORTS, fields) or find_beside_end(end, {"name"}, named) or next(bare, "")


def fits(role: str, field: str) -> bool:
    return _rank(role, field) is not None


def find_device(end: str, fields: Iterable[str]) -> str:
    return find_beside_end(end, _DEVICES, fields)


def find_beside_end(end: str, things: Collection[str], fields: Iterable[str]) -> str:
    """A column such as 'Port A' or 'remote interface', which names one of `things` at this end."""
    for field in fields:
        rest = [word for word in words(field) if word not in things]
        if len(rest) < len(words(field)) and _rank(end, " ".join(rest)) is not None:
            return field
    return ""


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
    return tuple(re.findall(r"[^\W\d_]+|\d+", _WORD_BREAK.sub(r"\g<0> ", plain).casefold()))


def _is_about(parts: tuple[str, ...], subjects: str, harmless: str) -> bool:
    others = [part for part in parts if part not in subjects.split()]
    return len(others) < len(parts) and all(
        len(p) == 1 or p.isdigit() or p in harmless.split() for p in others
    )


def _names_risks(parts: tuple[str, ...]) -> bool:
    if any(map(_DUCT.fullmatch, parts)):
        amounts = (name for role in ("cost", "length", "capacity", "latency") for name in _RANKS[role])
        is_count = parts[0] in ("no", "num", "number", "anzahl")
        return not is_count and {*_DESCRIPTIONS.split(), *amounts}.isdisjoint(parts)
    is_spelt_out = "".join(parts).removesuffix("s") in ("failuregroup", "failuredomain")
    return is_spelt_out or _is_about(parts, _RISKS, _BESIDE_RISKS)


@lru_cache(maxsize=16384)
def _rank(role: str, field: str) -> int | None:
    parts = words(re.sub(r"[(\[].*", "", field[:_LONGEST]))
    if role == "srlg":
        return 0 if _names_risks(parts) or "srlg" in words(field)[len(parts) :] else None
    if role == "status":
        return 0 if _is_about(parts, _STATES, _BESIDE_STATES) else None
    ranks = _RANKS[role]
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
        if whole in ranks:
            return _LOOSE + ranks[whole]
        whole = "".join(part for part in parts if part not in _DEVICES and part not in _FILLERS)
        return 2 * _LOOSE + ranks[whole] if whole in ranks else None
    if role == "metric" and "metric" in parts and _NOT_AMOUNTS.isdisjoint(parts):
        return _LOOSE
    if role in ("cost", "length"):
        # 'Monthly cost' is a cost and 'Route length' a length, but 'cost per km' and 'length unit' are not.
        other = _RANKS["length" if role == "cost" else "cost"]
        if not any(part in other or part in _NOT_AMOUNTS for part in parts):
            return min((_LOOSE + ranks[part] for part in parts if part in ranks), default=None)
    return None
