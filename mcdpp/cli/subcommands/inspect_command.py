"""mcdpp inspect"""

from typing import Annotated

import typer

from mcdpp.cli.flags.common_flags import JsonFlag
from mcdpp.cli.inputs import NetworkInput, reads_network
from mcdpp.cli.output.map_views import map_facts, print_map
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.formats.parsing.assumptions import WARNING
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
    tables = given.assumptions.columns, given.assumptions.node_columns
    if as_json:
        summary = {"name": network.name, "nodes": len(network.nodes), "links": len(network.links)}
        lists = {title: [[d.source, d.target] for d in found] for title, found in demands.items()}
        extra: dict[str, object] = {"demands": lists} if list_demands else {}
        extra |= {
            "warnings": [note.removeprefix(WARNING) for note in network.notes if note.startswith(WARNING)],
            **{c.option: {name: c.meanings.get(name) for name in c.samples} for c in tables},
        }
        print_json(
            summary
            | map_facts(given.reading)
            | {"total_cost": network.total_cost, "notes": network.notes}
            | extra
        )
        return
    sizes = f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}"
    say(f"{network.name}: {sizes}, total cost {number(network.total_cost)}")
    for note in network.notes:
        say(f"- {note}")
    for columns in tables:
        if columns.samples and (columns.is_table or columns.noun == "link"):
            say()
            flag = given.assumptions.flag(columns.option.removesuffix("s"))
            meanings = (
                (n, columns.meanings.get(n, "not used"), listed(filter(None, cells), 3))
                for n, cells in columns.samples.items()
            )
            print_table((f"Of the {columns.noun}s", f"Meaning ({flag})", "First values"), meanings)
    print_map(given.reading)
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
