"""Edits of risk groups. A group exists while some link names it."""

from collections.abc import Collection
from dataclasses import replace

from mcdpp.formats.parsing.cells import split_groups
from mcdpp.model import InputError, Link
from mcdpp.workspace.edits.network_edits import change_link, with_links
from mcdpp.workspace.project import Project


def set_groups_of_link(project: Project, link_id: str, text: str) -> Project:
    return change_link(project, link_id, risk_groups=tuple(split_groups(text)))


def set_group(project: Project, link_ids: Collection[str], group: str) -> Project:
    """The group holds these links and no others."""

    def changed(link: Link) -> Link:
        if (link.id in link_ids) == (group in link.risk_groups):
            return link
        return replace(link, risk_groups=toggled(link.risk_groups, group))

    return with_links(project, map(changed, project.network.links))


def toggle_in_group(project: Project, link_id: str, group: str) -> Project:
    groups = project.network.require_link(link_id).risk_groups
    return change_link(project, link_id, risk_groups=toggled(groups, group))


def rename_group(project: Project, group: str, new_name: str) -> Project:
    if not new_name:
        raise InputError("A risk group needs a name.")
    if new_name != group and new_name in project.network.risk_groups:
        raise InputError(f"Another risk group is named '{new_name}'.")
    links = (
        replace(link, risk_groups=tuple(new_name if name == group else name for name in link.risk_groups))
        for link in project.network.links
    )
    return with_links(project, links)


def toggled(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in names if other != name) if name in names else (*names, name)
