"""A server on loopback answers only to its own names. Any other name that leads there was pointed
at it by some web page, to read what it serves."""

from ipaddress import ip_address
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.config import set_option

_REFUSAL = "This server does not answer to that host name. Add it to server.allowedHosts."
_LOOPBACK_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")


def allow_own_names() -> None:
    """Given a list of hosts, Streamlit refuses a WebSocket to any other, even the one we print."""
    if listed := st.get_option("server.allowedHosts"):
        printed = st.get_option("browser.serverAddress")
        set_option("server.allowedHosts", [*listed, *_LOOPBACK_NAMES, printed])


def _is_loopback(name: str) -> bool:
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")


def _is_allowed(host: str) -> bool:
    allowed = [name.lower() for name in st.get_option("server.allowedHosts")]
    if not allowed and not _is_loopback(st.get_option("server.address") or ""):
        return True
    try:
        name = (urlsplit(f"//{host}").hostname or "").rstrip(".")
    except ValueError:
        return False
    wildcards = tuple(pattern[1:] for pattern in allowed if pattern.startswith("*"))
    return _is_loopback(name) or name in allowed or name.endswith(wildcards)


class OwnHostsOnly:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or _is_allowed(Headers(scope=scope).get("host", "")):
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)
