"""Diverse lines in one risk group look safe, so that is told even where the promise does not cover it."""

from dataclasses import replace

from mcdpp.analysis import find_shared
from mcdpp.ui.widgets.captions import lines_text, shortened
from mcdpp.wording import named
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import Project

_NAMED = 2


def duct_warning(project: Project, run: Run) -> str:
    """A sentence of plain text, or none."""
    if run.is_active or run.compromise or not project.network.risk_groups:
        return ""
    shared = find_shared(project.network, project.vpn, run.routes, replace(run.settings.promise, srlg=True))
    names = list(dict.fromkeys(item.name for item in shared))
    if len(names) > _NAMED:
        return f"The lines share {len(names):,} risk groups."
    lines = lines_text(sorted({number for item in shared for number in item.demands})).capitalize()
    return f"{lines} share {named('risk group', list(map(shortened, names)))}." if names else ""
