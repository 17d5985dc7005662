"""The server's routes. They all run on one event loop, so two answers cannot overlap."""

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
from sinhala_g2p.formats.json_objects import item_as_json, sentence_as_json
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.phonemizer import Phonemizer, reader_of, wrap_reader
from sinhala_g2p.server.explanations import add_steps
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.security import SecurityMiddleware
from sinhala_g2p.server.synthesizers import Synthesizer
from sinhala_g2p.words.settings import WRITTEN, check_markup

MAX_EXPLAINED_CHARACTERS = 2000
MAX_SPOKEN_PHONEMES = 10_000  # A number has many phonemes for each of its characters.

_PAGE_FOLDER = os.path.join(os.path.dirname(__file__), "page")
# `mimetypes` asks the system, and Windows can call a script plain text, which browsers refuse.
_CONTENT_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}

JsonObject = dict[str, Any]


def make_app(review: Review, synthesizer: Synthesizer | None, host: str) -> Starlette:
    """Return the web application. `host` is the name or address that it will listen on."""
    api = _Api(review, synthesizer)
    return Starlette(
        routes=[
            Route("/api/language", api.language),
            Route("/api/phonemize", api.phonemize, methods=["POST"]),
            Route("/api/review", api.review, methods=["GET", "POST"]),
            Route("/api/audio", api.audio, methods=["POST"]),
            Route("/", _static_file),
            Route("/{name}", _static_file),
        ],
        middleware=[Middleware(SecurityMiddleware, host=host)],
        exception_handlers=dict.fromkeys((G2PError, HTTPException, OSError), _error_response),
    )


class _Api:
    """The handlers of the routes under /api."""

    def __init__(self, review: Review, synthesizer: Synthesizer | None) -> None:
        self._review = review
        self._synthesizer = synthesizer

    async def language(self, request: Request) -> Response:
        """Describe the language: its name, an example, and each phoneme with its usual letter."""
        suggester = self._review.suggester
        language = suggester.language
        usual_letters = {
            phoneme: letters.split()[0] for phoneme, letters, *_ in language.rows("phonemes.tsv")
        }
        return _json_response(
            {
                "code": language.code,
                "name": language.name if language.code else "Your language",
                "example": " ".join(language.settings.get("example", [])),
                "letters": usual_letters,
                "phonemes": suggester.offered_phonemes,
                "audio": self._synthesizer is not None,
            }
        )

    async def phonemize(self, request: Request) -> Response:
        """Read a text, and explain each of its words if asked. This route is public."""
        body = await _read_json_object(request)
        text = _get_string(body, "text")
        if body.get("explain") and len(text) > MAX_EXPLAINED_CHARACTERS:
            raise G2PError(
                f"only a text of up to {MAX_EXPLAINED_CHARACTERS:,} characters is explained"
            )
        spelling = WRITTEN if body.get("spelling") is None else _get_string(body, "spelling")
        g2p = self._phonemizer_for(body, spelling)
        reply: JsonObject = {
            "text": text,
            "normalized": g2p.normalize(text),
            "phonemes": g2p.phonemize(text),
            "items": [item_as_json(item) for item in g2p.analyze(text)],
        }
        if body.get("explain"):
            add_steps(reply["items"], reader_of(g2p), text)
        max_syllables = _get_optional_integer(body, "max_syllables")
        if body.get("sentences") or max_syllables is not None:
            sentences = g2p.sentences(text, max_syllables=max_syllables)
            reply["sentences"] = [sentence_as_json(sentence) for sentence in sentences]
        return _json_response(reply)

    def _phonemizer_for(self, body: JsonObject, spelling: str) -> Phonemizer:
        """Return a phonemizer with a spelling, and with the other options of a request."""
        g2p = self._review.phonemizer(english=bool(body.get("english")), spelling=spelling)
        if body.get("markup") is None:
            return g2p
        markup = _get_string(body, "markup")
        check_markup(markup)
        return wrap_reader(reader_of(g2p).with_markup(markup))

    async def review(self, request: Request) -> Response:
        """Carry out any action that is posted, and give the state of the review."""
        if request.method == "POST":
            self._carry_out(await _read_json_object(request))
        return _json_response(self._review.state())

    def _carry_out(self, body: JsonObject) -> None:
        action = _get_string(body, "action")
        if action == "accept":
            readings = [_get_string(body, "phonemes"), *_get_strings(body, "also")]
            self._review.accept(_get_string(body, "word"), readings)
        elif action == "skip":
            self._review.skip(_get_string(body, "word"))
        elif action == "undo":
            self._review.undo(seen_state=body)
        else:
            raise G2PError("the action is accept, skip or undo")

    async def audio(self, request: Request) -> Response:
        """Speak phonemes, as a WAV file."""
        phonemes = _get_string(await _read_json_object(request), "phonemes").split()
        if self._synthesizer is None:
            raise G2PError("there is no voice: install espeak-ng, or start with --recordings")
        if not 0 < len(phonemes) <= MAX_SPOKEN_PHONEMES:
            raise G2PError(
                f"expected from 1 to {MAX_SPOKEN_PHONEMES:,} phonemes, separated by spaces"
            )
        wav = await run_in_threadpool(self._synthesizer.speak, phonemes)
        return Response(wav, media_type="audio/wav")


async def _static_file(request: Request) -> Response:
    """Send one of the page's own files."""
    name = request.path_params.get("name", "index.html")
    if name not in os.listdir(_PAGE_FOLDER):
        raise HTTPException(404)
    _, suffix = os.path.splitext(name)
    with open(os.path.join(_PAGE_FOLDER, name), "rb") as file:
        return Response(file.read(), media_type=_CONTENT_TYPES.get(suffix))


def _json_response(value: object, status: int = 200) -> Response:
    return Response(dump_json(value), status, media_type="application/json")


def _error_response(request: Request, error: Exception) -> Response:
    """Turn an exception into a JSON object whose `error` the page can show."""
    if isinstance(error, HTTPException):
        return _json_response({"error": error.detail}, error.status_code)
    if isinstance(error, OSError):
        message = f"nothing was saved: {error.filename}: {error.strerror}"
        return _json_response({"error": message}, 500)
    return _json_response({"error": str(error)}, 400)


async def _read_json_object(request: Request) -> JsonObject:
    try:
        body = json.loads(await request.body())
    except (ValueError, RecursionError, ClientDisconnect):
        raise G2PError("the body is not valid JSON") from None
    if not isinstance(body, dict):
        raise G2PError("expected a JSON object")
    return body


def _get_string(body: JsonObject, name: str) -> str:
    """Return a field that has to be a string."""
    value = body.get(name)
    if not isinstance(value, str):
        raise G2PError(f"expected a string in {name!r}")
    return value


def _get_strings(body: JsonObject, name: str) -> list[str]:
    """Return a field that has to be a list of strings, or an empty list if it is absent."""
    values = body.get(name, [])
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise G2PError(f"expected a list of strings in {name!r}")
    return values


def _get_optional_integer(body: JsonObject, name: str) -> int | None:
    """Return a field that has to be a whole number, or None if it is absent or null."""
    value = body.get(name)
    if value is not None and type(value) is not int:  # `isinstance` would let true through.
        raise G2PError(f"expected a whole number in {name!r}")
    return value
