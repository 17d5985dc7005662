"""Open a local page to try text, and to review the words of a corpus into a lexicon."""

import re
import socket
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from itertools import dropwhile

from sinhala_g2p.cli import options as shared
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.files.delimited import is_heading
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.outputs import protect_inputs
from sinhala_g2p.files.tables import load_table
from sinhala_g2p.learning.wordlists import count_words, read_text
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.store import Store
from sinhala_g2p.server.tutors import LearningTutor, ModelTutor, Tutor
from sinhala_g2p.server.voices import espeak_voice, recorded_voice
from sinhala_g2p.words.language import other_language
from sinhala_g2p.words.lexicon import entry_parser


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--words", metavar="FILE", help="the text or the word list to review")
    add(
        "-o",
        "--output",
        default="reviewed.tsv",
        metavar="FILE",
        help="the lexicon to save answers in (default: reviewed.tsv)",
    )
    add("--phonemes", metavar="FILE", help="a new language's phonemes, to start from nothing")
    add("--recordings", metavar="FOLDER", help="a .wav file named for each phoneme")
    add(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: 127.0.0.1, this computer alone)",
    )
    add("--port", type=int, default=8000, help="the port (default: 8000; 0 takes any that is free)")
    shared.add_source(parser)
    shared.add_language(parser)


def run(options: Namespace) -> None:
    with needing_extra("serve", "serve"):
        import uvicorn

        from sinhala_g2p.server.app import make_app

    text = read_text(options.words, FileLoader(), options.source) if options.words else ""
    counts = count_words(text, options.words) if options.words else Counter()
    tutor: Tutor
    if options.phonemes:
        if not options.words or options.lang or options.model or options.abbreviations:
            raise G2PError("--phonemes goes with --words, and without --lang or --model")
        phonemes = _read_phonemes(options.phonemes)
        tutor, language = LearningTutor(phonemes, counts), other_language((), phonemes)
    else:
        reader = shared.open_reader(options)
        tutor, language = ModelTutor(reader, counts), reader.language
        phonemes = reader.pronouncer.inventory
    if options.words and not tutor.counts:
        raise G2PError(f"{options.words}: no word is in {language.name}; give --lang or --phonemes")
    protect_inputs([options.output], filter(None, [options.words, options.phonemes, options.model]))
    parse = entry_parser(language, phonemes)
    store = Store(options.output, parse)
    if options.words:
        store.claim()
    review = Review(tutor, store, load_table(options.lexicon, "lexicon", FileLoader(), parse), text)
    voice = recorded_voice(options.recordings) if options.recordings else espeak_voice(language)
    about = {
        "code": language.code,
        "name": language.name if language.code else "Your language",
        "example": " ".join(language.settings.get("example", [])),
        "letters": {row[0]: row[1].split()[0] for row in language.rows("phonemes.tsv")},
    }
    app = make_app(review, about, voice, options.host)

    listener = _listen(options.host, options.port)
    host = f"[{options.host}]" if ":" in options.host else options.host
    print(
        f"Open http://{host}:{listener.getsockname()[1]}/ and press Ctrl-C to stop", file=sys.stderr
    )
    uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="off")).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise G2PError(f"cannot listen on {host}:{port}: {reason}; try another --port") from None


def _read_phonemes(path: str) -> list[str]:
    lines = [line for line in FileLoader().lines(path) if not line.lstrip().startswith("#")]
    words = [word for word in re.split(r'[\s,;"]+', " ".join(lines)) if word]
    phonemes = list(dict.fromkeys(dropwhile(is_heading, words)))
    if not phonemes or any(symbol in phonemes for symbol in "#∅."):
        raise G2PError(f"{path}: expected phonemes separated by spaces or lines, and no # ∅ or dot")
    return phonemes
