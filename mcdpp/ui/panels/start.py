"""The ways into a project: a sample, files, a blank canvas, or one that was saved."""

import time
from dataclasses import replace

import streamlit as st

from mcdpp.analysis import OfferTerms
from mcdpp.model import InputError, Promise
from mcdpp.samples import Sample, list_samples
from mcdpp.ui.canvas.thumbnail import thumbnail_svg
from mcdpp.ui.importing.new_project import upload_dialog
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import library
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.page_frame import confirm_deletion
from mcdpp.ui.widgets.prompts import store_errors_shown
from mcdpp.wording import counted
from mcdpp.workspace.offering import Offering
from mcdpp.workspace.project import Project, Settings, new_project
from mcdpp.workspace.storage.store import Summary

_SAMPLES_PER_ROW = 4
_RECENT_PROJECTS = 5
_DEMONSTRATED = "branches"
_SAMPLE_TERMS = OfferTerms(carrier="Example Telecom", markup=30.0, currency="EUR")


def sample_cards() -> None:
    samples = list_samples()
    for first in range(0, len(samples), _SAMPLES_PER_ROW):
        for column, sample in zip(st.columns(_SAMPLES_PER_ROW), samples[first:], strict=False):
            with (
                column,
                st.container(key=f"sample_{sample.key}", border=True, gap="xsmall", height="stretch"),
            ):
                st.image(_thumbnail(sample), width="stretch")
                st.markdown(f"**{plain(sample.title)}**", help=plain(sample.credit))
                st.caption(plain(sample.description))
                st.space("stretch")
                if st.button(
                    "Open and solve", key=f"open_{sample.key}", icon=":material/play_arrow:", width="stretch"
                ):
                    _create(_project_of(sample), "solve")


def demonstration_button() -> None:
    advice = "The dual-homed sample as a customer sees it: tiers, prices, and what a cut does."
    if st.button(
        "Show a sample offer", key="demonstration", icon=":material/handshake:", help=advice, width="stretch"
    ):
        sample = next(sample for sample in list_samples() if sample.key == _DEMONSTRATED)
        project = _project_of(sample)
        _create(replace(project, offering=Offering(_SAMPLE_TERMS, {project.vpn_id: "Example Bank"})), "offer")


def own_network_buttons() -> None:
    if st.button("Upload network and VPN", type="primary", icon=":material/upload:", width="stretch"):
        upload_dialog()
    if st.button("Draw a network", icon=":material/draw:", width="stretch"):
        _create(Project(library().unused_name("Untitled project")), "network")
    if st.button("Open a project file", icon=":material/folder_open:", width="stretch"):
        _upload_project()


def saved_projects() -> None:
    summaries = library().store.summaries()
    if not summaries:
        st.caption("Projects save themselves as you work, and will be listed here.")
    if len(summaries) > _RECENT_PROJECTS:
        chosen = st.selectbox(
            "Find a project",
            summaries,
            index=None,
            format_func=lambda summary: f"{summary.name} · {_age(summary)}",
            placeholder=f"Find among {len(summaries)} projects",
            label_visibility="collapsed",
        )
        summaries = [chosen] if chosen else summaries[:_RECENT_PROJECTS]
    for summary in summaries:
        _project_row(summary)


def _project_row(summary: Summary) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(key=f"project_{summary.id}", gap=None):
            if st.button(f"**{plain(summary.name)}**", key=f"open_{summary.id}", type="tertiary", wrap=False):
                navigation.go_to("network", summary.id)
            st.caption(f"{counted(summary.nodes, 'node')} · {counted(summary.vpns, 'VPN')} · {_age(summary)}")
        if st.button(
            ":material/delete:", key=f"delete_{summary.id}", type="tertiary", help="Delete this project"
        ):
            confirm_deletion(summary.id, summary.name, library().delete)


def _age(summary: Summary) -> str:
    seconds = time.time() - summary.saved_at
    for unit, length in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"


@st.cache_data(show_spinner=False)
def _thumbnail(sample: Sample) -> str:
    network, vpn = sample.load()
    return thumbnail_svg(network, vpn, sample.routes(network))


def _project_of(sample: Sample) -> Project:
    network, vpn = sample.load()
    name, settings = library().unused_name(sample.title), Settings(Promise(sample.disjoint))
    vpns = [replace(vpn, name="Sample VPN")]
    return new_project(name, network, vpns, settings=settings, credit=sample.credit)


def _create(project: Project, page: str) -> None:
    navigation.go_to(page, library().store.create(project))


@st.dialog("Open a project file")
@store_errors_shown()
def _upload_project() -> None:
    if file := st.file_uploader("A file from “Download project file”"):
        try:
            navigation.go_to("network", library().upload(file.getvalue(), file.name))
        except InputError as error:
            st.error(plain(str(error)), icon=":material/error:")
