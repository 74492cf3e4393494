"""Fills the templates. Whatever is put into one is escaped."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from mcdpp.model.network import MS_PER_KM
from mcdpp.report.picture import ink_on
from mcdpp.wording import amount, bandwidth_text, joined

_TEMPLATES = Environment(
    loader=PackageLoader("mcdpp.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(amount=amount, bandwidth_text=bandwidth_text, ink_on=ink_on, joined=joined)


def render(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(ms_per_km=MS_PER_KM, **values)
