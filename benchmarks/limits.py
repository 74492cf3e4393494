"""Refuses input past each limit, in a process with capped memory: `python -m benchmarks.limits`.

The files are as large as the size limit lets them be. Capping memory needs Linux.
"""

import io
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from mcdpp.cli.output.exits import EXIT_BAD_INPUT
from mcdpp.formats.parsing.limits import MAX_BYTES

CAP = 2**30
_CAPPED_COMMAND = f"""
import resource
resource.setrlimit(resource.RLIMIT_DATA, ({CAP}, {CAP}))
from mcdpp.cli import main
main()
"""


def filled(head: str, item: str, tail: str = "") -> bytes:
    """`item` again and again, with # for its number."""
    count = (MAX_BYTES - len(head + tail)) // len(item.replace("#", "1234567"))
    items = (item.replace("#", str(number)) for number in range(count)) if "#" in item else [item * count]
    return (head + "".join(items) + tail).encode()


def unpacks_to_a_gigabyte() -> bytes:
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(1024):
            part.write(b" " * 2**20)
    return stream.getvalue()


NETWORKS: dict[str, Callable[[], bytes]] = {
    "large.csv": lambda: b"a,b,1\n" * (MAX_BYTES // 2),
    "packed.xlsx": unpacks_to_a_gigabyte,
    "links.csv": lambda: filled("source,target,cost\n", "a#,b#,1\n"),
    "long-rows.csv": lambda: filled("source,target,cost\n", f"a#,b#,1{',x' * 50}\n"),
    "columns.csv": lambda: filled("source,target,cost", ",x"),
    "nodes.json": lambda: filled('{"links": [], "nodes": [', '{"id": #},', '{"id": "last"}]}'),
    "elements.json": lambda: filled('{"links": [], "nodes": [', "[],", "[]]}"),
    "nested.json": lambda: filled('{"nodes": ', "["),
    "links.graphml": lambda: filled(
        "<graphml><graph>", '<edge source="#" target="a"/>', "</graph></graphml>"
    ),
    "nested.graphml": lambda: filled("<graphml>", "<graph>"),
    "nodes.gml": lambda: filled("graph [\n", "node [ id # ]\n", "]"),
}
VPNS: dict[str, Callable[[], bytes]] = {
    "demands.csv": lambda: b"source,target\n" + b"a,b\n" * 200_000,
    "lines.csv": lambda: filled("source,target\n", "a,b\n"),
}


def main() -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        network = Path(folder) / "network.csv"
        network.write_text("source,target,cost\na,b,1\n")
        for name, content in (NETWORKS | VPNS).items():
            (file := Path(folder) / name).write_bytes(content())
            arguments = ["solve", network.name, name] if name in VPNS else ["inspect", name]
            start = time.perf_counter()
            command = [sys.executable, "-c", _CAPPED_COMMAND, *arguments]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            seconds, message = time.perf_counter() - start, " ".join(done.stderr.split())
            is_refused = done.returncode == EXIT_BAD_INPUT and "limit" in message
            failures += not is_refused
            print(f"{seconds:5.1f} s  {'' if is_refused else 'FAILED: '}{message[-150:]}", flush=True)
            file.unlink()
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
