"""The dashboard opens a session only under a name of its own, however it is started."""

import http.client

import pytest

from mcdpp.paths import app_root
from tests.browser.harness import Server

LOCAL = ["localhost:8501", "127.0.0.1", "[::1]:8501", "LOCALHOST."]
FOREIGN = ["rebound.example", "localhost.rebound.example", "planning.example.com.rebound.example", "[", ""]
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def status(server, host, path, headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    try:
        connection.request("GET", path, headers={"Host": host, **headers})
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize(
    ("command", "allowed"),
    [
        ("streamlit run {root}/app.py {flags}", LOCAL),
        ("uvicorn app:app --app-dir {root} --host 127.0.0.1 --port {port}", LOCAL),
        (
            "mcdpp app {flags} --server.allowedHosts planning.example.com",
            ["planning.example.com", "planning.example.com:8443"],
        ),
    ],
    ids=["streamlit", "uvicorn", "behind a proxy"],
)
def test_only_allowed_names_get_a_page_or_a_session(command, allowed, tmp_path):
    server = Server(tmp_path)
    words = command.replace("{flags}", "--server.headless true --server.port {port}").split()
    server.start([word.format(root=app_root(), port=server.port) for word in words])
    try:
        for host in allowed:
            assert status(server, host, "/", {}) == 200, host
            assert status(server, host, "/_stcore/stream", HANDSHAKE | {"Origin": f"http://{host}"}) == 101, (
                host
            )
        for host in FOREIGN:
            assert status(server, host, "/", {}) in (400, 403), host
            assert status(server, host, "/_stcore/stream", HANDSHAKE) in (400, 403), host
    finally:
        server.kill()
