"""The routes. They all run on the one event loop, so answers cannot overlap."""

import json
import os
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.results import Item
from sinhala_g2p.server.guard import Guard
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.voices import Voice

PAGE = os.path.join(os.path.dirname(__file__), "page")
MOST_EXPLAINED = 2000  # Characters.
MOST_SPOKEN = 10_000  # Phonemes, of which a number has many for each character.
# Left to itself, Python asks the system, and Windows can call a script plain text.
CONTENT_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
CONTENT_TYPES |= {"svg": "image/svg+xml"}


def make_app(review: Review, about: dict[str, Any], voice: Voice | None, host: str) -> Starlette:
    async def language(request: Request) -> Response:
        return _reply(about | {"phonemes": review.tutor.phonemes, "audio": voice is not None})

    async def phonemize(request: Request) -> Response:
        body = await _body(request)
        text, g2p = _string(body, "text"), review.phonemizer(bool(body.get("english")))
        items = list(map(_item_as_json, g2p.analyze(text)))
        if body.get("explain"):
            if len(text) > MOST_EXPLAINED:
                raise G2PError(f"only a text of up to {MOST_EXPLAINED:,} characters is explained")
            for item in items:
                item["steps"] = [
                    [
                        {"rule": s.rule, "before": s.before, "after": s.after, "reasons": s.reasons}
                        for s in g2p.explain(word)
                    ]
                    for word in item["words"]
                ]
        spoken, phonemes = g2p.normalize(text), g2p.phonemize(text)
        return _reply({"text": text, "normalized": spoken, "phonemes": phonemes, "items": items})

    async def state(request: Request) -> Response:
        if request.method == "POST":
            body = await _body(request)
            action = _string(body, "action")
            if action == "undo":
                review.undo({name: body[name] for name in ("word", "last") if name in body})
            elif action in ("accept", "skip"):
                readings = [_string(body, "phonemes"), *_also(body)] if action == "accept" else []
                review.answer(_string(body, "word"), readings)
            else:
                raise G2PError("the action is accept, skip or undo")
        return _reply(review.state())

    async def audio(request: Request) -> Response:
        phonemes = _string(await _body(request), "phonemes").split()
        if voice is None:
            raise G2PError("there is no voice: install espeak-ng, or start with --recordings")
        if not 0 < len(phonemes) <= MOST_SPOKEN:
            raise G2PError(f"expected from 1 to {MOST_SPOKEN:,} phonemes, separated by spaces")
        return Response(await run_in_threadpool(voice, phonemes), media_type="audio/wav")

    async def page(request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in os.listdir(PAGE):
            raise HTTPException(404)
        with open(os.path.join(PAGE, name), "rb") as file:
            return Response(file.read(), media_type=CONTENT_TYPES.get(name.rpartition(".")[2]))

    return Starlette(
        routes=[
            Route("/api/language", language),
            Route("/api/phonemize", phonemize, methods=["POST"]),
            Route("/api/review", state, methods=["GET", "POST"]),
            Route("/api/audio", audio, methods=["POST"]),
            Route("/", page),
            Route("/{name}", page),
        ],
        middleware=[Middleware(Guard, host=host)],
        exception_handlers=dict.fromkeys((G2PError, HTTPException, OSError), _explain_error),
    )


def _reply(value: object, status: int = 200) -> Response:
    return Response(dump_json(value), status, media_type="application/json")


def _explain_error(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _reply({"error": error.detail}, error.status_code)
    if isinstance(error, OSError):
        return _reply({"error": f"nothing was saved: {error.filename}: {error.strerror}"}, 500)
    return _reply({"error": str(error)}, 400)


async def _body(request: Request) -> dict[str, Any]:
    try:
        body = json.loads(await request.body())
    except (ValueError, RecursionError, ClientDisconnect):
        raise G2PError("the body is not valid JSON") from None
    if not isinstance(body, dict):
        raise G2PError("expected a JSON object")
    return body


def _string(body: dict[str, Any], name: str) -> str:
    if not isinstance(value := body.get(name), str):
        raise G2PError(f"expected a string in {name!r}")
    return value


def _also(body: dict[str, Any]) -> list[str]:
    also = body.get("also", [])
    if not isinstance(also, list) or not all(isinstance(each, str) for each in also):
        raise G2PError("expected a list of strings in 'also'")
    return also


def _item_as_json(item: Item) -> dict[str, Any]:
    """As `--format jsonl` writes it."""
    said = item.pronunciations
    return {
        "start": item.start,
        "end": item.end,
        "text": item.text,
        "kind": item.kind,
        "break": item.boundary,
        "words": item.words,
        "phonemes": [word.phonemes for word in said],
        "syllables": [word.syllables for word in said],
        "stress": [word.stress for word in said],
    }
