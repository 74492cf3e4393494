"""Parses JSON and XML within the limits, and helps readers to pick them apart."""

import json
import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.limits import (
    MAX_ELEMENTS,
    MAX_LINKS,
    MAX_NODES,
    require_at_most,
    require_shallow,
    too_deep,
)

JsonObject = dict[str, Any]
# Expat's codes for a document that ends inside an element, a tag, a character or a CDATA section.
_XML_ENDS_EARLY = (3, 5, 6, 20)


def parse_json(text: str) -> object:
    require_at_most(text.count("{") + text.count("["), MAX_ELEMENTS, "objects and lists")
    try:
        document = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            problem = "the JSON ends too early; is the file cut off?"
        elif re.search(r",\s*[\]}]", text[max(0, error.pos - 80) : error.pos + 1]) or "trailing" in error.msg:
            problem = "the JSON has a comma after its last item."
        else:
            problem = (
                f"the JSON is broken or cut off at {quoted(text[error.pos : error.pos + 20])} ({error.msg})."
            )
        raise FileError(problem, f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise too_deep() from None
    except ValueError:
        raise FileError("the JSON holds a number with thousands of digits.") from None
    require_shallow([document], _inner_containers)
    return document


def _inner_containers(level: list[Any]) -> Iterator[Any]:
    for container in level:
        for value in container.values() if type(container) is dict else container:
            if type(value) is dict or type(value) is list:
                yield value


def json_object(value: object) -> JsonObject:
    """For parts that a file may leave out: anything but an object counts as an empty one."""
    return value if isinstance(value, dict) else {}


def json_items(value: object, noun: str) -> Iterator[tuple[str, JsonObject]]:
    """The objects in a list, each with its place, such as 'link 3'."""
    if not isinstance(value, list | None):
        raise FileError(f"the {noun}s must be a list, not {quoted(value)}.")
    for number, item in enumerate(value or (), start=1):
        if not isinstance(item, dict):
            raise FileError(f"expected an object, not {quoted(item)}.", f"{noun} {number}")
        yield f"{noun} {number}", item


def parse_xml(text: str) -> Element:
    """The root element, with namespaces dropped from all tags."""
    require_at_most(text.count("<node "), MAX_NODES, "nodes")
    require_at_most(text.count("<edge "), MAX_LINKS, "links")
    require_at_most(text.count("<") - text.count("</"), MAX_ELEMENTS, "elements")
    try:
        root = _parse_guarded(text) if "<!DOCTYPE" in text else ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        cause = str(error).partition(":")[0]
        problem = (
            "ends too early; is the file cut off?"
            if error.code in _XML_ENDS_EARLY
            else f"is broken: {cause}."
        )
        raise FileError(f"the XML {problem}", "line {}, column {}".format(*error.position)) from None
    except UnicodeError:
        raise FileError("the XML holds characters that are not text.") from None
    require_shallow(root, lambda level: (child for element in level for child in element))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _parse_guarded(text: str) -> Element:
    """Only a DOCTYPE can declare entities, so only files with one pay for this slower parser."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    try:
        root: Element = fromstring(text)
    except DefusedXmlException:
        raise FileError("the XML declares entities, which are not expanded. Remove its DOCTYPE.") from None
    return root
