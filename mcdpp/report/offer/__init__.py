"""The offer to send: a page for A4, a KMZ and a workbook. They are made from an `Offer` alone."""

from collections.abc import Mapping

from mcdpp.analysis import Offer
from mcdpp.formats.writers.files import XLSX_MIME, Export, pick_export
from mcdpp.formats.writers.kml_export import KMZ_MIME
from mcdpp.report.offer.logo import Logo, read_logo
from mcdpp.report.offer.offer_kmz import offer_kmz
from mcdpp.report.offer.paper import offer_html
from mcdpp.report.offer.spreadsheet import offer_xlsx

__all__ = ["OFFER_EXPORTS", "Logo", "export_offer", "read_logo"]

OFFER_EXPORTS: Mapping[str, Export[[Offer, Logo | None, str]]] = {
    "html": Export("HTML", "html", "text/html", offer_html),
    "kmz": Export("KMZ", "kmz", KMZ_MIME, offer_kmz),
    "xlsx": Export("Excel", "xlsx", XLSX_MIME, offer_xlsx),
}
"""Each takes the offer, the logo, and the credit for the network's data."""


def export_offer(offer: Offer, kind: str, *, logo: bytes | None = None, credit: str = "") -> bytes:
    """The content of a file, for a `kind` in `OFFER_EXPORTS`. `logo` is the content of a picture's file."""
    return pick_export(OFFER_EXPORTS, kind).write(offer, None if logo is None else read_logo(logo), credit)
