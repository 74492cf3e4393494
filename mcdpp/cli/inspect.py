"""mcdpp inspect"""

from typing import Annotated

import typer

from mcdpp.cli.inputs import JsonFlag, NetworkInput, reads_network
from mcdpp.cli.terminal import number, print_json, print_table, say
from mcdpp.formats.parsing.faults import listed
from mcdpp.wording import counted


@reads_network
def inspect(
    given: NetworkInput,
    list_demands: Annotated[
        bool, typer.Option("--list-demands", help="List the demands in the file.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Show what a network file holds, and everything that was assumed in reading it."""
    network, demands = given.reading.network, given.reading.demands
    if as_json:
        summary = {"name": network.name, "nodes": len(network.nodes), "links": len(network.links)}
        lists = {title: [[d.source, d.target] for d in found] for title, found in demands.items()}
        extra = {"demands": lists} if list_demands else {}
        print_json(summary | {"total_cost": network.total_cost, "notes": network.notes} | extra)
        return
    sizes = f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}"
    say(f"{network.name}: {sizes}, total cost {number(network.total_cost)}")
    for note in network.notes:
        say(f"- {note}")
    choices = [
        (given.assumptions.flag(option), choice.chosen, listed(others, 8))
        for option, choice in given.assumptions.choices.items()
        if (others := [answer for answer in choice.answers if answer != choice.chosen])
    ]
    if choices:
        say()
        print_table(("To change", "Now", "Other values"), choices)
    for title, found in demands.items():
        say()
        say(f"'{title}' lists {counted(len(found), 'demand')}. Give this file as the VPN; --demands picks.")
        if list_demands:
            rows = ((str(at), d.source, d.target, number(d.traffic)) for at, d in enumerate(found, start=1))
            print_table(("#", "Source", "Target", "Traffic"), rows, numeric=("#", "Traffic"))
