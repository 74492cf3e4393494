"""What routes share, as a table."""

from collections.abc import Sequence

from mcdpp.analysis import Shared
from mcdpp.ui.widgets.captions import kind_text, labels_text, thing_text
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.workspace.project import Project


def shared_table(
    name: str, project: Project, shared: Sequence[Shared], allowed: Sequence[Shared] = ()
) -> None:
    """`allowed` is of the kinds that the promise does not cover."""
    columns = dict.fromkeys(("Shared", "Name", "By lines", "Diversity group"))
    rows = [
        (
            kind_text(item.kind) + note,
            thing_text(project.network, item.kind, item.name),
            labels_text(project.vpn, item.demands),
            item.diversity_group or None,
        )
        for items, note in ((shared, ""), (allowed, " (allowed)"))
        for item in items
    ]
    show_listing(name, rows, columns)
