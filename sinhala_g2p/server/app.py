"""The server's routes. They all run on one event loop, so two answers cannot overlap."""

import os

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from sinhala_g2p.conversion.sources import DRAWN, SOURCES, convert_text, make_converter
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.json_objects import item_as_json, sentence_as_json
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.phonemizer import Phonemizer, reader_of, wrap_reader
from sinhala_g2p.server.explanations import add_steps
from sinhala_g2p.server.narration import as_json_lines, narrate_phonemes, narrate_with_voice
from sinhala_g2p.server.request_body import (
    JsonObject,
    get_optional_integer,
    get_optional_string,
    get_string,
    get_strings,
    read_json_object,
)
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.security import SecurityMiddleware
from sinhala_g2p.server.suggesters import ModelSuggester
from sinhala_g2p.server.synthesizers import Synthesizer, VoiceSynthesizer
from sinhala_g2p.speech.voice import Voice, phoneme_options_of, with_phonemizer
from sinhala_g2p.words.orthography import spelling_names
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


def make_app(review: Review, speaker: Voice | Synthesizer | None, host: str) -> Starlette:
    """Return the web application. `host` is the name or address that it will listen on."""
    api = _Api(review, speaker)
    return Starlette(
        routes=[
            Route("/api/language", api.language),
            Route("/api/phonemize", api.phonemize, methods=["POST"]),
            Route("/api/review", api.review, methods=["GET", "POST"]),
            Route("/api/convert", api.convert, methods=["POST"]),
            Route("/api/reading", api.reading, methods=["POST"]),
            Route("/api/audio", api.audio, methods=["POST"]),
            Route("/api/narration", api.narration, methods=["POST"]),
            Route("/", _static_file),
            Route("/{name}", _static_file),
        ],
        middleware=[Middleware(SecurityMiddleware, host=host)],
        exception_handlers=dict.fromkeys((G2PError, HTTPException, OSError), _error_response),
    )


class _Api:
    """The handlers of the routes under /api."""

    def __init__(self, review: Review, speaker: Voice | Synthesizer | None) -> None:
        self._review = review
        self._speaker = speaker

    async def language(self, request: Request) -> Response:
        """Describe the language: its phonemes with their usual letters, and what Try can offer."""
        suggester = self._review.suggester
        language = suggester.language
        usual_letters = {
            phoneme: letters.split()[0] for phoneme, letters, *_ in language.rows("phonemes.tsv")
        }
        source_titles = {
            name: source.title
            for name, source in SOURCES.items()
            if source.lang == language.code and name != DRAWN  # That is no way of typing.
        }
        return _json_response(
            {
                "code": language.code,
                "name": language.name if language.code else "Your language",
                "example": " ".join(language.settings.get("example", [])),
                "letters": usual_letters,
                "phonemes": suggester.offered_phonemes,
                "audio": self._speaker is not None,
                "sources": source_titles,
                "spellings": spelling_names(language),
                "takes_respellings": isinstance(suggester, ModelSuggester),
                "max_explained_characters": MAX_EXPLAINED_CHARACTERS,
            }
        )

    async def phonemize(self, request: Request) -> Response:
        """Read a text, and explain each of its words if asked. This route is public."""
        body = await read_json_object(request)
        text = get_string(body, "text")
        self._check_language(get_optional_string(body, "lang"))
        if body.get("explain") and len(text) > MAX_EXPLAINED_CHARACTERS:
            raise G2PError(
                f"only a text of up to {MAX_EXPLAINED_CHARACTERS:,} characters is explained"
            )
        spelling = WRITTEN if body.get("spelling") is None else get_string(body, "spelling")
        g2p = self._phonemizer_for(body, spelling)
        reply: JsonObject = {
            "text": text,
            "normalized": g2p.normalize(text),
            "phonemes": g2p.phonemize(text),
            "items": [item_as_json(item) for item in g2p.analyze(text)],
        }
        if body.get("explain"):
            add_steps(reply["items"], reader_of(g2p), text)
        max_syllables = get_optional_integer(body, "max_syllables")
        if body.get("sentences") or max_syllables is not None:
            sentences = g2p.sentences(text, max_syllables=max_syllables)
            reply["sentences"] = [sentence_as_json(sentence) for sentence in sentences]
        return _json_response(reply)

    def _check_language(self, code: str | None) -> None:
        """Raise an error if a request names a language other than the server's."""
        language = self._review.suggester.language
        if code is not None and code != language.code:
            raise G2PError(
                f"lang is {code!r}, but this server reads only {language.name}; "
                "start another with --lang"
            )

    def _phonemizer_for(self, body: JsonObject, spelling: str) -> Phonemizer:
        """Return a phonemizer with a spelling, and with the other options of a request."""
        english = {"english": True} if body.get("english") else {}  # Or else as the server has it.
        g2p = self._review.phonemizer(spelling=spelling, **english)
        return _with_markup(g2p, get_optional_string(body, "markup"))

    async def convert(self, request: Request) -> Response:
        """Convert a text to Unicode from its source."""
        body = await read_json_object(request)
        reader = reader_of(self._review.phonemizer())
        source = get_string(body, "source")
        converter = make_converter(source, reader.settings.lexicons, reader.files)
        return _json_response({"text": convert_text(get_string(body, "text"), converter)})

    async def review(self, request: Request) -> Response:
        """Carry out any action that is posted, and give the state of the review."""
        if request.method == "POST":
            self._carry_out(await read_json_object(request))
        return _json_response(self._review.state())

    def _carry_out(self, body: JsonObject) -> None:
        action = get_string(body, "action")
        if action == "accept":
            readings = [get_string(body, "phonemes"), *get_strings(body, "also")]
            self._review.accept(get_string(body, "word"), readings)
        elif action == "skip":
            self._review.skip(get_string(body, "word"))
        elif action == "return":
            self._review.return_to(get_string(body, "word"))
        elif action == "correct":
            self._review.correct(get_string(body, "word"), get_string(body, "phonemes"))
        elif action == "undo":
            self._review.undo(seen_state=body)
        else:
            raise G2PError("the action is accept, skip, return, correct or undo")

    async def reading(self, request: Request) -> Response:
        """Give the phonemes that are meant by what a user has typed as a word's reading."""
        body = await read_json_object(request)
        phonemes = self._review.parse_reading(get_string(body, "word"), get_string(body, "typed"))
        return _json_response({"phonemes": phonemes})

    async def audio(self, request: Request) -> Response:
        """Speak phonemes, as a WAV file."""
        phonemes = get_string(await read_json_object(request), "phonemes").split()
        speaker = self._require_speaker()
        if isinstance(speaker, Voice):
            speaker = VoiceSynthesizer(self._voice_with_answers(speaker, "ssml"))
        if not 0 < len(phonemes) <= MAX_SPOKEN_PHONEMES:
            raise G2PError(
                f"expected from 1 to {MAX_SPOKEN_PHONEMES:,} phonemes, separated by spaces"
            )
        wav = await run_in_threadpool(speaker.speak, phonemes)
        return Response(wav, media_type="audio/wav")

    async def narration(self, request: Request) -> Response:
        """Speak a text, and send a line of JSON for each sentence as soon as it is ready."""
        body = await read_json_object(request)
        text = get_string(body, "text")
        speaker = self._require_speaker()
        if isinstance(speaker, Voice):
            voice = self._voice_with_answers(speaker, get_optional_string(body, "markup"))
            clips = narrate_with_voice(text, voice)
        else:
            clips = narrate_phonemes(text, self._phonemizer_for(body, WRITTEN), speaker)
        # Starlette takes each line in a thread, and takes no more once the page has hung up.
        return StreamingResponse(as_json_lines(clips), media_type="application/x-ndjson")

    def _require_speaker(self) -> Voice | Synthesizer:
        if self._speaker is None:
            raise G2PError(
                "there is no voice: install espeak-ng, or start with --voice or --recordings"
            )
        return self._speaker

    def _voice_with_answers(self, voice: Voice, markup: str | None) -> Voice:
        """Return the voice, set to read some markup and to say each word as it was answered."""
        g2p = self._review.phonemizer(**phoneme_options_of(voice))
        return with_phonemizer(voice, _with_markup(g2p, markup))


def _with_markup(g2p: Phonemizer, markup: str | None) -> Phonemizer:
    check_markup(markup)
    return wrap_reader(reader_of(g2p).with_markup(markup))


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
