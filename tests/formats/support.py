"""Reading from memory, for tests that spell out their files."""

import json

import pytest

from mcdpp import InputError
from mcdpp.formats.networks import read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.vpns import read_vpn_file, vpn_assumptions


def file(content, name="net.csv"):
    if isinstance(content, dict | list):
        content = json.dumps(content)
    return SourceFile(name, content.encode() if isinstance(content, str) else content)


def reading(content, name="net.csv", nodes=None, **options):
    files = [file(content, name)] + ([file(nodes, "nodes.csv")] if nodes else [])
    return read_network_files(files, Assumptions(options))


def read(content, name="net.csv", **options):
    return reading(content, name, **options).network


def read_pairs(content, network, name="vpn.csv", numbers=None, **options):
    vpn = read_vpn_file(file(content, name), network, vpn_assumptions(options), numbers)
    return [(demand.source, demand.target) for demand in vpn.demands]


def refusal(content, name="net.csv", **options):
    with pytest.raises(InputError) as raised:
        read(content, name, **options)
    return str(raised.value)


def links(network):
    return [(link.source, link.target, link.cost) for link in network.links]


def names(network):
    return [node.name for node in network.nodes]


def noted(network, words):
    return any(words in note for note in network.notes)
