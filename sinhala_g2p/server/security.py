"""Keeps other sites' pages away from the server, and refuses what is too large."""

import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LARGEST_BODY = 1 << 16
_TOO_LARGE = f"the request is over the limit of {LARGEST_BODY >> 10} KiB"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src blob:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """`host` is the name or address that the server was told to listen on."""

    def __init__(self, app: ASGIApp, host: str) -> None:
        self._app, self._host = app, host.lower()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        size = 0

        async def receive_counting() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > LARGEST_BODY:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and (refusal := self._refusal(scope, Headers(scope=scope))):
            app = JSONResponse({"error": refusal[1]}, refusal[0])
        await app(scope, receive_counting, send_with_headers)

    def _refusal(self, scope: Scope, headers: Headers) -> tuple[int, str] | None:
        host = headers.get("host", "")
        if not self._is_own(host):
            return 403, "the server does not answer to that name"
        is_foreign = headers.get("origin", f"http://{host}") != f"http://{host}"
        is_linked = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        if is_foreign or (is_linked and scope["path"] != "/"):
            return 403, "the server does not answer other sites"
        if int(headers.get("content-length", 0)) > LARGEST_BODY:
            return 413, _TOO_LARGE
        # A form on another site can post text without asking, but not JSON.
        kind = headers.get("content-type", "").partition(";")[0].strip().lower()
        if scope["method"] == "POST" and kind != "application/json":
            return 415, "send JSON, with Content-Type: application/json"
        return None

    def _is_own(self, host: str) -> bool:
        """Another site can point a name of its own at this machine, but cannot own an address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in ("localhost", self._host) or bool(ipaddress.ip_address(name))
        except ValueError:
            return False
