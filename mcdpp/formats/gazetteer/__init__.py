"""The world's towns of 15,000 people or more, by name. The data is from GeoNames: see CREDIT.txt."""

import lzma
import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mcdpp.formats.parsing.values.cells import without_accents

DATA = Path(__file__).with_name("towns.tsv.xz")
CREDIT = "GeoNames, CC BY 4.0"
_SIGNS = re.compile(r"[\W_]+")
_QUALIFIER = re.compile(
    r" (?:\(|am |an der |im |in |ob der |upon |on |sur |nad |de la )|-(?:sur|upon|on|en)-"
)


class Town(NamedTuple):
    name: str
    lon: float
    lat: float
    country: str
    population: int
    is_alias: bool
    """It was found by another than its own name."""


def town_key(name: str) -> str:
    """Equal for 'Saint-Étienne' and 'St Etienne', and for 'Köln' and 'Koeln'."""
    plain = re.sub(r"^s(?:ain|ank)t\b", "st", without_accents(name.casefold()))
    return _SIGNS.sub("", plain).replace("ae", "a").replace("oe", "o").replace("ue", "u")


def towns_named(name: str) -> list[Town]:
    towns = []
    for line, is_alias in _index().get(town_key(name), {}).items():
        lon, lat, country, population, own_name, *_ = line.split("\t")
        towns.append(Town(own_name, float(lon), float(lat), country, int(population), is_alias))
    return towns


def is_in_a_town_name(word: str) -> bool:
    """Whether some town's name holds this word, with exactly these accents."""
    pattern = re.escape(word.capitalize())
    return re.search(rf"{pattern}(?<!\w{pattern})(?!\w)", _text()) is not None


@cache
def _text() -> str:
    return lzma.decompress(DATA.read_bytes()).decode()


@cache
def _index() -> Mapping[str, Mapping[str, bool]]:
    index: dict[str, dict[str, bool]] = defaultdict(dict)
    for line in _text().split("\n"):
        own, *others = line.split("\t")[4:]
        for name in (*others, _QUALIFIER.split(own)[0]):
            index[town_key(name)][line] = True
        index[town_key(own)][line] = False
    return index
