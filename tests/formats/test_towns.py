"""What the gazetteer is for: positions for town names, and telling code pages apart."""

from itertools import pairwise

import pytest

from tests.formats.support import links, names, noted, read, read_pairs


def chain(*towns):
    return "from,to\n" + "".join(f"{a},{b}\n" for a, b in pairwise(towns))


@pytest.mark.parametrize(
    ("towns", "lon"),
    [
        (("Dallas", "Paris", "Texarkana"), -95.6),
        (("Lille", "Paris", "Lyon"), 2.3),
        (("Berlin", "Frankfurt", "Cottbus"), 14.5),
        (("Koeln", "Frankfurt PoP 2", "München"), 8.7),
        (("Toronto", "London", "Detroit"), -81.2),
    ],
)
def test_neighbours_tell_namesakes_apart(towns, lon):
    assert read(chain(*towns), places="towns").nodes[1].lon == pytest.approx(lon, abs=0.1)


def test_a_guessed_position_changes_no_cost_unasked():
    text = chain("Hamburg", "Bremen", "Xqzt")
    assert read(text).nodes[0].lon is None
    placed = read(text, places="towns")
    assert links(placed) == links(read(text)) and noted(placed, "Not found among the towns: 'Xqzt'")
    link = read(text, places="towns", cost="great-circle").links[0]
    assert link.cost == pytest.approx(95, abs=3) and link.cost_is_estimate


def test_a_namesake_on_another_continent_is_not_taken():
    network = read(chain("Hamburg", "Bremen", "Hannover", "Kassel", "Eureka"), places="towns")
    assert noted(network, "Not found among the towns: 'Eureka'")


@pytest.mark.parametrize(
    ("encoding", "towns"),
    [
        ("cp1250", "Plzeň Brno"),
        ("cp1250", "Přerov Praha"),
        ("cp1250", "Győr Pécs"),
        ("cp1250", "Dolní_Břežany Čížová"),
        ("cp1250", "Timişoara Bacău"),
        ("iso8859-2", "Košice Žilina"),
        ("cp1254", "İzmir Ankara"),
        ("cp1254", "Eskişehir Muğla"),
        ("cp1254", "Kızılcaköy Bağlıca"),
        ("mac_roman", "Zürich Genève"),
        ("mac_roman", "Orléans Paris"),
        ("mac_roman", "Großdörfl Au"),
        ("cp850", "Köln Münster"),
        ("cp1252", "Tromsø Ålesund"),
        ("cp1252", "Reykjavík Hafnarfjörður"),
        ("cp1252", "L’Haÿ Sète"),
        ("cp1253", "Αθήνα Πάτρα"),
    ],
)
def test_the_code_page_of_a_short_file(encoding, towns):
    wanted = [town.replace("_", " ") for town in towns.split()]
    assert names(read(chain(*wanted).encode(encoding))) == wanted


@pytest.mark.parametrize(("encoding", "name"), [("cp1250", "Xař"), ("cp1252", "Xaø"), ("cp1251", "Xaш")])
def test_the_networks_names_decide_the_code_page_of_a_vpn(encoding, name):
    assert read_pairs(chain(name, "B").encode(encoding), read(chain(name, "B"))) == [(name, "B")]
