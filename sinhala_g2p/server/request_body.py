"""Reads the JSON object that a request posts, and checks the type of each field."""

import json
from typing import Any

from starlette.requests import ClientDisconnect, Request

from sinhala_g2p.errors import G2PError

JsonObject = dict[str, Any]


async def read_json_object(request: Request) -> JsonObject:
    try:
        body = json.loads(await request.body())
    except (ValueError, RecursionError, ClientDisconnect):
        raise G2PError("the body is not valid JSON") from None
    if not isinstance(body, dict):
        raise G2PError("expected a JSON object")
    return body


def get_string(body: JsonObject, name: str) -> str:
    """Return a field that has to be a string."""
    value = body.get(name)
    if not isinstance(value, str):
        raise G2PError(f"expected a string in {name!r}")
    return value


def get_optional_string(body: JsonObject, name: str) -> str | None:
    """Return a field that has to be a string, or None if it is absent or null."""
    return None if body.get(name) is None else get_string(body, name)


def get_strings(body: JsonObject, name: str) -> list[str]:
    """Return a field that has to be a list of strings, or an empty list if it is absent."""
    values = body.get(name, [])
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise G2PError(f"expected a list of strings in {name!r}")
    return values


def get_optional_integer(body: JsonObject, name: str) -> int | None:
    """Return a field that has to be a whole number, or None if it is absent or null."""
    value = body.get(name)
    if value is not None and type(value) is not int:  # `isinstance` would let true through.
        raise G2PError(f"expected a whole number in {name!r}")
    return value
