"""Damages a file as editors, exports and broken downloads do, and worse."""

import io
import re
import zipfile

from tests.maps.examples import zipped

SPLINTERS = [
    *(b"", b"\n", b"\xff", b"\0", b"\t", b";", b"&", b"<![CDATA[", "²".encode(), "٣".encode()),
    *rb'null true [] {} [[1]] -1 1e999 NaN " "" [ ] ( ) < , "\ud800" &#xD800; EMPTY ../'.split(),
]
NUMBERS = [*b"0 -0 -1 90 -90 180 -180 360 1e-320 1e15 1e308 inf nan 4294967296 .5. 0x10".split(), b"9" * 5000]
WORDS = [
    b"\0\0\0\0",
    b"\xff\xff\xff\xff",
    b"\xff\xff\xff\x7f",
    b"\x7f\xff\xff\xff",
    b"\0\0\xf0\x7f",
    b"\0\0\0\1",
]


def mutated(data, rng):
    if data.startswith(b"PK\3\4") and rng.random() < 0.85:
        return _in_a_member(data, rng)
    ways = (_bytes, _bytes, _words, _words, _cut) if b"\0" in data else _OF_TEXT
    for _ in range(rng.choice((1, 1, 2, 3))):
        data = rng.choice(ways)(data, rng) if data else data
    return data


def _in_a_member(data, rng):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    names = sorted(name for name in members if not re.search("theme|docProps", name))
    name, chance = rng.choice(names), rng.random()
    if chance < 0.05:
        del members[name]
    elif chance < 0.1:
        members[rng.choice(("../", "/", "a.gdb/", "a.kmz/", "x")) + name] = members[name]
    elif chance < 0.15:
        members[name] = members[rng.choice(names)]
    else:
        members[name] = mutated(members[name], rng)
    return zipped(members)


def _tokens(data, rng):
    tokens = re.findall(rng.choice((rb'"[^"\n]*"|[\w.]+|.', rb"[\w.]+|.")), data, re.DOTALL)
    at = rng.randrange(len(tokens))
    tokens[at : at + rng.choice((0, 1, 1, 1, 5))] = [rng.choice(rng.choice((SPLINTERS, tokens)))]
    return b"".join(tokens)


def _numbers(data, rng):
    if not (found := list(re.finditer(rb"-?\d+(?:\.\d+)?", data))):
        return data
    old, new = rng.choice(found), rng.choice((rng.choice(NUMBERS), rng.choice(found)[0]))
    return data[: old.start()] + new + data[old.end() :]


def _records(data, rng):
    """Drops or repeats a line, an element or a bracket."""
    pattern = rng.choice(
        (rb".*\n", rb"<(\w+)[^<>]*>.*?</\1>", rb"<(\w+)[^<>]*>[^<]*</\1>", rb"[\[{][^\[\]{}]*[\]}],?")
    )
    if not (found := list(re.finditer(pattern, data))):
        return data
    old = rng.choice(found)
    return data[: old.start()] + old[0] * rng.choice((0, 0, 2, 30)) + data[old.end() :]


def _bytes(data, rng):
    changed = bytearray(data)
    for _ in range(rng.choice((1, 1 + len(data) // 1000))):
        changed[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(changed)


def _words(data, rng):
    """A length, count or offset of a binary format, most often in its header."""
    at = rng.randrange(min(len(data), rng.choice((200, len(data))))) // 2 * 2
    return data[:at] + rng.choice(WORDS) + data[at + 4 :]


def _cut(data, rng):
    return data[: rng.randrange(len(data))]


_OF_TEXT = (*[_tokens] * 4, *[_numbers] * 4, *[_records] * 2, _bytes, _cut)
