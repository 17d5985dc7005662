"""Keeps other sites' pages away from the server, and refuses requests that are too large.

The server has no passwords, and any page in the user's browser can send requests to localhost. So
it has to defend itself against cross-site request forgery and DNS rebinding.
"""

import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY_SIZE = 64 * 1024

_TOO_LARGE = f"the request is over the limit of {MAX_BODY_SIZE // 1024} KiB"
_RESPONSE_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src blob:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class SecurityMiddleware:
    """Checks each request before the application sees it, and adds headers to each response.

    `host` is the name or address that the server was told to listen on.
    """

    def __init__(self, app: ASGIApp, host: str) -> None:
        self._app = app
        self._host = host.lower()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        body_size = 0

        async def receive_within_limit() -> Message:
            """Count the body as it comes, since a chunked request does not state its length."""
            nonlocal body_size
            message = await receive()
            body_size += len(message.get("body", b""))
            if body_size > MAX_BODY_SIZE:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_RESPONSE_HEADERS)
            await send(message)

        refusal = self._check_request(scope) if scope["type"] == "http" else None
        handler = refusal or self._app
        await handler(scope, receive_within_limit, send_with_headers)

    def _check_request(self, scope: Scope) -> Response | None:
        """Return the response that refuses a request, or None if the request is acceptable."""
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if not self._is_own_host(host):
            return _refusal(403, "the server does not answer to that name")

        own_origin = f"http://{host}"
        has_other_origin = headers.get("origin", own_origin) != own_origin
        is_cross_site = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        is_for_front_page = scope["path"] == "/"  # Another site may link to that.
        if has_other_origin or (is_cross_site and not is_for_front_page):
            return _refusal(403, "the server does not answer other sites")

        if int(headers.get("content-length", 0)) > MAX_BODY_SIZE:
            return _refusal(413, _TOO_LARGE)
        # A browser lets a form on another site post text without asking us first, but not JSON.
        media_type, _, _ = headers.get("content-type", "").partition(";")
        if scope["method"] == "POST" and media_type.strip().lower() != "application/json":
            return _refusal(415, "send JSON, with Content-Type: application/json")
        return None

    def _is_own_host(self, host: str) -> bool:
        """Return whether a Host header has localhost, the server's own name, or any IP address.

        Another site can point a name of its own at this machine, but cannot own its address.
        """
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        return name in ("localhost", self._host) or _is_ip_address(name)


def _is_ip_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _refusal(status: int, reason: str) -> Response:
    return JSONResponse({"error": reason}, status)
