"""Speak text with a Piper voice, into a WAV file or a pipe. --english and --stress are on."""

import os
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sinhala_g2p.cli.options import (
    add_language_options,
    add_markup_option,
    add_phoneset_options,
    positive_integer,
)
from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.corpus.inputs import list_files
from sinhala_g2p.corpus.sentences import RunningInputs
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import check_output_path, open_output, protect_inputs
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.speech.audio_files import check_audio_path, open_audio
from sinhala_g2p.speech.timing_files import Subtitles, find_timing_format
from sinhala_g2p.speech.utterance import NO_TIMINGS, Utterance, has_speech_in
from sinhala_g2p.speech.voice import DEFAULT_MAX_SYLLABLES, Voice, files_of, phonemizer_of
from sinhala_g2p.words.settings import Settings

# It takes an utterance, the path of its text, and the seconds of sound before that text's.
_TimingWriter = Callable[[Utterance, str, float], None]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        action=ExtendPaths,
        metavar="FILE",
        help="files or folders (default: standard input)",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a .wav or .raw file (default: raw audio to a pipe)"
    )
    parser.add_argument(
        "--timings", metavar="FILE", help="write when each thing is said, as .jsonl, .srt or .vtt"
    )
    parser.add_argument(
        "--word-cues", action="store_true", help="give subtitles a cue for each word, not sentence"
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="give no warnings")
    add_markup_option(parser)
    parser.add_argument(
        "--foreign",
        choices=("drop", "error"),
        help="what to do with text that cannot be said (default: drop)",
    )
    add_language_options(parser)
    add_phoneset_options(parser, for_running_text=True)
    _add_voice_options(parser)


def _add_voice_options(parser: ArgumentParser) -> None:
    # Its --phoneset replaces the usual one, whose help names another default.
    group = parser.add_argument_group("voice", conflict_handler="resolve")
    group.add_argument(
        "--voice", required=True, metavar="FILE", help="a .onnx file, with its .onnx.json beside it"
    )
    group.add_argument("--speaker", help="a number or a name, in a voice that has several")
    group.add_argument(
        "--speed", type=float, default=1.0, metavar="TIMES", help="speak so many times faster"
    )
    group.add_argument(
        "--volume", type=float, default=1.0, metavar="TIMES", help="multiply the samples by this"
    )
    group.add_argument(
        "--max-syllables",
        type=positive_integer,
        default=DEFAULT_MAX_SYLLABLES,
        metavar="N",
        help="cut a longer sentence into phrases (default: %(default)s)",
    )
    group.add_argument("--phoneset", help="the voice's phone set, if its settings do not show it")
    group.add_argument(
        "--no-stress", action="store_false", dest="stress", help="the voice knows no stress marks"
    )
    parser.set_defaults(stress=None)


def run(options: Namespace) -> None:
    _check_outputs(options)
    paths = list_files(options.files)
    voice = _load_voice(options)
    if options.timings and not voice.has_timings:
        raise G2PError(f"{options.voice}: {NO_TIMINGS}; leave out --timings")
    outputs = [options.output, options.timings] if options.timings else [options.output]
    protect_inputs(outputs, [*paths, *files_of(voice)])

    inputs = RunningInputs(reader_of(phonemizer_of(voice)), "speak")
    missing_sounds = _speak_files(voice, paths, inputs, options)
    if not options.quiet:
        inputs.give_warnings(lists_items=False)
        if missing_sounds:
            warnings.warn(_describe_missing(missing_sounds), stacklevel=1)


def _check_outputs(options: Namespace) -> None:
    """Raise an error for outputs that cannot be written, before the voice is loaded."""
    check_audio_path(options.output)
    check_output_path(options.timings)
    has_cues = options.timings and issubclass(find_timing_format(options.timings), Subtitles)
    if options.word_cues and not has_cues:
        raise G2PError("--word-cues goes with --timings FILE.srt or FILE.vtt")
    if not (options.timings and options.output):
        return
    if os.path.realpath(options.timings) == os.path.realpath(options.output):
        raise G2PError(f"{options.timings}: this is the output; name another file with --timings")


def _load_voice(options: Namespace) -> Voice:
    """Load the voice. A text option that was not given leaves the default that suits the voice."""
    text_options = {
        name: value
        for name, value in vars(options).items()
        if name in Settings._fields and value is not None
    }
    speaker = options.speaker
    return Voice(
        options.voice,
        speaker=int(speaker) if speaker and speaker.isdecimal() else speaker,
        speed=options.speed,
        volume=options.volume,
        max_syllables=options.max_syllables,
        **text_options,
    )


def _speak_files(
    voice: Voice, paths: Sequence[str], inputs: RunningInputs, options: Namespace
) -> set[str]:
    """Write the audio and any timings of some files, and return the sounds that the voice lacks."""
    missing_sounds: set[str] = set()
    has_speech = False
    elapsed = 0.0
    with (
        _open_timings(options) as write_timings,
        open_audio(options.output, voice.sample_rate) as write_audio,
    ):
        for path in paths:
            offset = elapsed
            for utterance in inputs.read(path, voice.speak):
                write_timings(utterance, path, offset)
                write_audio(utterance.audio)
                elapsed = offset + utterance.end_time
                inputs.count_unsaid(utterance.sentence, path)
                missing_sounds |= utterance.missing_sounds
                has_speech = has_speech or has_speech_in(utterance)
        if not has_speech and missing_sounds:
            raise G2PError(_describe_missing(missing_sounds))
        if not has_speech:
            raise G2PError("the text has nothing to say; check --lang")
    return missing_sounds


@contextmanager
def _open_timings(options: Namespace) -> Iterator[_TimingWriter]:
    """Yield a function that writes an utterance's timings, or does nothing if none are wanted."""
    if not options.timings:
        yield lambda utterance, path, offset: None
        return
    timing_format = find_timing_format(options.timings)(
        has_word_cues=options.word_cues, is_marked_up=options.markup is not None
    )
    with open_output(options.timings) as file:

        def write(utterance: Utterance, path: str, offset: float) -> None:
            file.write(timing_format.format(utterance, path, offset).encode(errors="replace"))
            file.flush()

        file.write(timing_format.opening.encode())
        yield write


def _describe_missing(sounds: set[str]) -> str:
    return f"the voice has no sound for {' '.join(sorted(sounds))}; check --phoneset"
