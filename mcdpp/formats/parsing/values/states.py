"""The words by which inventories say whether something can carry traffic today."""

import re

from mcdpp.formats.parsing.values.cells import without_accents

YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "si"}
NO = {"no", "n", "false", "0", "nein", "falsch", "non"}

_IN_SERVICE = """active activated inservice operational operating operative inoperation up live lit connected
installed inuse used inproduction production enabled online ok working existing current built asbuilt
commissioned deployed provisioned available ready readyforservice completed complete is isnr upup normal
aktiv inbetrieb betrieb bestand actif enservice activo operativo enservicio attivo"""
_OUT_OF_SERVICE = """planned plan planning proposed proposal future design designed indesign ordered onorder
pending staged staging provisioning underconstruction construction inconstruction inbuild building
underdevelopment inprogress decommissioned decommissioning decom decomm decommission deprovisioning
deprovisioned retired removed abandoned dismantled ceased cancelled canceled terminated disconnected inactive
deactivated disabled down admindown shutdown offline outofservice outoforder oos failed faulty broken cut
damaged suspended obsolete deprecated deleted closed maintenance undermaintenance inmaintenance nonoperational
tobebuilt tobedecommissioned tobedecommisioned decommisioned geplant inplanung imbau stillgelegt ausserbetrieb
inaktiv gekundigt abgebaut defekt prevu planifie enconstruction horsservice inactif planificado propuesto
inactivo fueradeservicio enconstruccion pianificato dismesso"""
OF_OTHER_SENSES = {
    "building",
    "construction",
    "design",
    "plan",
    "staging",
    "maintenance",
    "closed",
    "cut",
    "down",
}
"""These may as well be kinds of site or of work, so they alone do not make a column one of states."""
_STATES = dict.fromkeys(_IN_SERVICE.split(), True) | dict.fromkeys(_OUT_OF_SERVICE.split(), False)
_REMARK = re.compile(r"\(.*\)|\b(?:for |in |since )?(?:q[1-4]\b|\d[\d./-]{3,})")


def state_key(text: str) -> str:
    return re.sub(r"[\s_./-]", "", without_accents(text.casefold()))


def is_in_service(text: str) -> bool | None:
    """None for a word that is not known."""
    key = state_key(text)
    if key in _STATES:
        return _STATES[key]
    # 'Planned (Q3)' is planned, but 'Active (until May)' is a question.
    if _STATES.get(state_key(_REMARK.sub("", text.casefold()))) is False:
        return False
    return False if key.startswith("not") and _STATES.get(key[3:].removeprefix("yet")) else None
