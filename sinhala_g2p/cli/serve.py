"""Open a local page to try text, and to review the words of a corpus into a lexicon."""

import re
import socket
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from contextlib import nullcontext
from itertools import dropwhile

from sinhala_g2p.cli.options import add_language_options, add_source_option, make_reader
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.outputs import protect_inputs
from sinhala_g2p.files.tables.column_names import has_header_word
from sinhala_g2p.files.tables.loading import load_table
from sinhala_g2p.learning.wordlists import count_words, read_text
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.server.fragments import hide_fragments
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.server.suggesters import LearningSuggester, ModelSuggester, Suggester
from sinhala_g2p.server.synthesizers import RecordedSynthesizer, Synthesizer, find_espeak
from sinhala_g2p.speech.voice import Voice, phoneme_options_of, phonemizer_of
from sinhala_g2p.words.lexicon import entry_parser

_RESERVED_SYMBOLS = ("#", "∅", ".")  # Rules and lexicons give these meanings of their own.


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--words", metavar="FILE", help="the text or the word list to review")
    parser.add_argument(
        "-o",
        "--output",
        default="reviewed.tsv",
        metavar="FILE",
        help="the lexicon to save answers in (default: reviewed.tsv)",
    )
    parser.add_argument(
        "--phonemes", metavar="FILE", help="a new language's phonemes, to start from nothing"
    )
    sound = parser.add_mutually_exclusive_group()
    sound.add_argument("--voice", metavar="FILE", help="speak with this Piper voice, a .onnx file")
    sound.add_argument("--recordings", metavar="FOLDER", help="a .wav file named for each phoneme")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: 127.0.0.1, this computer alone)",
    )
    parser.add_argument(
        "--port", type=int, default=8000, help="the port (default: 8000; 0 takes any that is free)"
    )
    add_source_option(parser)
    add_language_options(parser)


def run(options: Namespace) -> None:
    with needing_extra("serve", "serve"):
        import uvicorn

        from sinhala_g2p.server.app import make_app

    _check_options(options)
    voice = Voice(options.voice) if options.voice else None
    if voice and not options.lang and not options.source:  # A voice can name its language.
        options.lang = reader_of(phonemizer_of(voice)).language.code
    review = _open_review(options)
    app = make_app(review, _choose_speaker(options, voice, review), options.host)

    # With no words to review, the file is locked only while a correction is saved. So any number of
    # such servers can run.
    with review.file.lock() if options.words else nullcontext():
        listener = _listen(options.host, options.port)
        print(f"Open {_url(options.host, listener)} and press Ctrl-C to stop", file=sys.stderr)
        uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="off")).run([listener])


def _check_options(options: Namespace) -> None:
    others = options.lang, options.model, options.abbreviations, options.units, options.voice
    if options.phonemes and (not options.words or any(others)):
        raise G2PError(
            "--phonemes goes with --words, "
            "and without --lang, --model, --abbreviations, --units or --voice"
        )


def _choose_speaker(
    options: Namespace, voice: Voice | None, review: Review
) -> Voice | Synthesizer | None:
    if voice:
        review.phonemizer(**phoneme_options_of(voice))  # Any error is then given at the start.
        return voice
    if options.recordings:
        return RecordedSynthesizer(options.recordings)
    return find_espeak(review.suggester.language)


def _open_review(options: Namespace) -> Review:
    """Read the words to review and the earlier answers, and return the review where it stopped."""
    text = read_text(options.words, FileLoader(), options.source) if options.words else ""
    reader = None if options.phonemes else make_reader(options)
    searched_text = hide_fragments(text, reader) if reader else text
    counts = count_words(searched_text, options.words) if options.words else Counter()
    suggester: Suggester
    if reader:
        suggester = ModelSuggester(reader, counts)
    else:
        suggester = LearningSuggester(_read_phonemes(options.phonemes), counts)
    language = suggester.language
    if options.words and not suggester.counts:
        raise G2PError(f"{options.words}: no word is in {language.name}; give --lang or --phonemes")

    input_paths = [path for path in (options.words, options.phonemes, options.model) if path]
    protect_inputs([options.output], input_paths)
    parse = entry_parser(language, suggester.inventory)
    review_file = ReviewFile(options.output, parse, suggester.key)
    known_entries = _read_known_entries(options.lexicon, suggester)
    return Review(suggester, review_file, known_entries, text, searched_text)


def _read_known_entries(paths: list[str] | None, suggester: Suggester) -> list[LexiconEntry]:
    """Return the single words of the user's lexicons, which need no review."""
    parse = suggester.parse_entry
    entries = (entry for path in paths or [] for entry in load_table(path, "", FileLoader(), parse))
    return [entry for entry in entries if isinstance(entry, LexiconEntry)]


def _read_phonemes(path: str) -> list[str]:
    """Return the distinct phonemes that a file lists, after any header."""
    lines = [line for line in FileLoader().lines(path) if not line.lstrip().startswith("#")]
    symbols = re.findall(r'[^\s,;"]+', " ".join(lines))
    phonemes = list(dict.fromkeys(dropwhile(has_header_word, symbols)))
    if not phonemes or any(symbol in phonemes for symbol in _RESERVED_SYMBOLS):
        raise G2PError(f"{path}: expected phonemes separated by spaces or lines, and no # ∅ or dot")
    return phonemes


def _listen(host: str, port: int) -> socket.socket:
    """Return a listening socket. We open it, not uvicorn, to report its port or a clear error."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        message = str(getattr(error, "strerror", None) or error)
        reason, _, _ = message.partition(" (while")  # Python adds the address, which we give too.
        raise G2PError(f"cannot listen on {host}:{port}: {reason}; try another --port") from None


def _url(host: str, listener: socket.socket) -> str:
    _, port, *_ = listener.getsockname()
    if listener.family == socket.AF_INET6:
        return f"http://[{host}]:{port}/"
    return f"http://{host}:{port}/"
