"""A carrier's logo, made anew so that nothing of the file is passed on but the picture."""

import base64
import io
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError, tostring

from mcdpp.model import InputError

MAX_BYTES = 5_000_000
_MOST_PIXELS = 40_000_000
_LARGEST = (1200, 400)
_RASTERS = ("PNG", "JPEG", "GIF", "WEBP")
_NOT_A_PICTURE = "The logo must be a PNG, JPEG, GIF, WebP or SVG picture."

_SVG = "http://www.w3.org/2000/svg"
_DRAWING = re.compile(
    "svg|g|defs|symbol|use|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|textPath|image|style|"
    "linearGradient|radialGradient|stop|clipPath|mask|pattern|marker|filter|fe[A-Z][A-Za-z]+"
)
_WRAPPERS = ("a", "switch")
_OWN_CONTENT = re.compile(r"#|data:image/(png|jpeg|gif|webp);base64,")
_REACHES_OUT = re.compile(r"""(?i)url\((?!\s*['"]?#)|@import|image-set|javascript:|\\""")


@dataclass(frozen=True, slots=True)
class Logo:
    content: bytes
    pixels: tuple[int, int] | None
    """Of a PNG. An SVG has none, and only a page can show it."""

    @property
    def address(self) -> str:
        """For an `img`, in which a browser runs no script and loads nothing."""
        kind = "png" if self.pixels else "svg+xml"
        return f"data:image/{kind};base64,{base64.b64encode(self.content).decode()}"


def read_logo(content: bytes) -> Logo:
    if not isinstance(content, bytes):
        raise InputError("The logo is given as the content of its file, in bytes.")
    if len(content) > MAX_BYTES:
        raise InputError(f"The logo is larger than {MAX_BYTES // 10**6} MB.")
    is_markup = content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    return _vector(content) if is_markup else _raster(content)


def _raster(content: bytes) -> Logo:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=_RASTERS) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError(f"The logo has more than {_MOST_PIXELS // 10**6} million pixels.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(_NOT_A_PICTURE) from None
    picture.thumbnail(_LARGEST)
    picture.info.clear()
    picture.save(stream := io.BytesIO(), "PNG")
    return Logo(stream.getvalue(), picture.size)


def _vector(content: bytes) -> Logo:
    """Its scripts go too, since a picture can be saved from a page and opened by itself."""
    from defusedxml.ElementTree import fromstring

    try:
        root = fromstring(content)
        if _local(root.tag) != "svg":
            raise InputError(_NOT_A_PICTURE)
        drawing = _drawing(root)
        drawing.set("xmlns", _SVG)
        return Logo(tostring(drawing), None)
    except (ParseError, ValueError, LookupError, RecursionError):
        raise InputError(f"{_NOT_A_PICTURE} An SVG must be well-formed, and define no entities.") from None


def _drawing(element: Element) -> Element:
    tag = _local(element.tag)
    copy = Element("g" if tag in _WRAPPERS else tag)
    for name, value in element.attrib.items():
        if _local(name) == "href":
            if _OWN_CONTENT.match(value):
                copy.set("href", value)
        elif not name.lower().startswith(("on", "{")) and not _REACHES_OUT.search(value):
            copy.set(name, value)
    copy.text = None if tag == "style" and _REACHES_OUT.search(element.text or "") else element.text
    copy.tail = None if tag == "svg" else element.tail
    if tag != "style":
        copy.extend(
            _drawing(c) for c in element if _DRAWING.fullmatch(_local(c.tag)) or _local(c.tag) in _WRAPPERS
        )
    return copy


def _local(name: str) -> str:
    return name.rpartition("}")[2]
