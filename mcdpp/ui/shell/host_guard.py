"""Refuses requests for host names that are not ours.

Else a web page in the planner's browser could point its own name at 127.0.0.1 and open every project.
Streamlit's `server.allowedHosts` admits any name while it is empty, and guards only the WebSocket.
"""

from fnmatch import fnmatchcase
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

_LOCAL_NAMES = ("localhost", "127.0.0.1", "::1")
_REFUSAL = "mcdpp does not answer to this name. To allow it, start mcdpp with --server.allowedHosts NAME."


class HostGuard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] != "lifespan" and not _is_allowed(Headers(scope=scope).get("host", "")):
            answer = PlainTextResponse(_REFUSAL, 403) if scope["type"] == "http" else WebSocketClose()
        await answer(scope, receive, send)


def _is_allowed(host: str) -> bool:
    try:
        name = (urlsplit(f"//{host}").hostname or "").rstrip(".")
    except ValueError:
        return False
    # Streamlit sends the browser to either of these addresses, if it is set.
    addresses = filter(None, map(st.get_option, ("server.address", "browser.serverAddress")))
    allowed = (*_LOCAL_NAMES, *addresses, *st.get_option("server.allowedHosts"))
    return any(fnmatchcase(name, pattern.strip().lower().rstrip(".")) for pattern in allowed)
