"""Runs a command with `--sentences`: it writes a line for each sentence as soon as that is known.

The other runs wait for whole lines and read them in blocks. This one takes the text as it comes.
"""

import codecs
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from sinhala_g2p.conversion.identification import FoundFonts, identify_lines
from sinhala_g2p.corpus.hints import advise_on_font, explain_bad_bytes
from sinhala_g2p.corpus.inputs import display_name, list_files, read_text_as_it_comes
from sinhala_g2p.corpus.markup_hint import hint_at_markup
from sinhala_g2p.corpus.reporter import DROPPED, KEPT, describe_unsaid_count
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.filetypes import kind_of_subtitles
from sinhala_g2p.files.outputs import open_output, protect_inputs
from sinhala_g2p.results import Sentence
from sinhala_g2p.text.markup.renderer import MarkupError
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.text.sentences import SentenceStream
from sinhala_g2p.words.language import Language

_MAX_EXAMPLE_LENGTH = 30
_SAMPLE_LENGTH = 1 << 13  # So many characters are searched for markup.

_Result = TypeVar("_Result")


class SentenceRun:
    """Writes the sentences of some files, each of which is a text of its own."""

    def __init__(
        self, reader: Reader, format_line: Callable[[Sentence], str], max_syllables: int | None
    ) -> None:
        self._reader = reader
        self._format_line = format_line
        self._max_syllables = max_syllables
        self.inputs = RunningInputs(reader, "--sentences")

    def write(self, paths: Sequence[str], output: str | None) -> None:
        files = list_files(paths)
        protect_inputs([output], [*files, *self._reader.files.contents])
        with open_output(output) as file:
            for path in files:
                stream = SentenceStream(self._reader, self._max_syllables)
                for sentence in self.inputs.read(path, stream.read_all):
                    self.inputs.count_unsaid(sentence, path)
                    file.write(f"{self._format_line(sentence)}\n".encode())
                    file.flush()


class RunningInputs:
    """Reads files of running text as they come, and gathers what the user should be warned of.

    `feature` is what an error calls the command or the flag that reads them.
    """

    def __init__(self, reader: Reader, feature: str) -> None:
        self._reader = reader
        self._feature = feature
        self._unsaid_count = 0
        self._unsaid_example = ""
        self._markup_hint = ""
        self._fonts: dict[str, FoundFonts] = {}  # Those of each file that has any.

    def give_warnings(self, *, lists_items: bool) -> None:
        """Warn of markup that was read as text, of what could not be said, and of legacy fonts.

        An output that `lists_items` has that text even with `--foreign drop`.
        """
        if self._markup_hint:
            warnings.warn(self._markup_hint, stacklevel=1)
        if self._unsaid_count:
            treatment = DROPPED if self._reader.drops_foreign and not lists_items else KEPT
            message = describe_unsaid_count(self._unsaid_count, treatment)
            warnings.warn(f"{message}, such as {self._unsaid_example}", stacklevel=1)
        for path, found in self._fonts.items():
            for font in found.certain or [found.first]:
                advice = advise_on_font(font, self._reader.language)
                warnings.warn(f"{display_name(path)}: the text {advice}", stacklevel=1)

    def read(
        self, path: str, read_chunks: Callable[[Iterable[str]], Iterator[_Result]]
    ) -> Iterator[_Result]:
        """Yield what a function makes of a file's chunks, and name the file in any error."""
        chunks = _decoded_chunks(path, self._feature, self._reader.language)
        if not self._reader.settings.markup:
            chunks = self._looking_for_markup(chunks, path)
        try:
            yield from read_chunks(chunks)
        except MarkupError as error:
            location = f"{display_name(path)}:{error.line}: column {error.column}"
            raise G2PError(f"{location}: {error.reason}") from None
        except (G2PError, DamagedFileError) as error:
            reason = str(error).removeprefix(f"{display_name(path)}: ")
            raise G2PError(f"{display_name(path)}: {reason}") from None

    def _looking_for_markup(self, chunks: Iterable[str], path: str) -> Iterator[str]:
        """Yield a file's chunks, and note whether its start is marked up."""
        head = ""
        for chunk in chunks:
            head += chunk[: _SAMPLE_LENGTH - len(head)]
            yield chunk
        if not self._markup_hint and (hint := hint_at_markup(path, head)):
            self._markup_hint = f"{display_name(path)}: {hint}"

    def count_unsaid(self, sentence: Sentence, path: str) -> None:
        for item in sentence.items:
            if item.kind == "foreign":
                self._unsaid_count += 1
                self._note_fonts(item.text, path)
                if not self._unsaid_example:
                    text = item.text[:_MAX_EXAMPLE_LENGTH]
                    self._unsaid_example = f"{text!r} in {display_name(path)}"

    def _note_fonts(self, foreign_text: str, path: str) -> None:
        if " " not in foreign_text:  # Only a passage in a font makes an item of several words.
            return
        found = identify_lines(foreign_text.encode(errors="replace"))
        if found.first:
            self._fonts[path] = self._fonts.get(path, FoundFonts()).followed_by(found)


def _decoded_chunks(path: str, feature: str, language: Language) -> Iterator[str]:
    """Yield a file's text. A chunk of bytes may end inside a character."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    line = 1
    is_first = True
    try:
        for chunk in read_text_as_it_comes(path):
            text = decoder.decode(chunk)
            if is_first and (kind := kind_of_subtitles(text)):
                raise G2PError(f"these are {kind} subtitles, which {feature} does not read")
            is_first = False
            line += text.count("\n")
            yield text
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode()
        yield before
        line += before.count("\n")
        raise G2PError(f"line {line}: {explain_bad_bytes(error, language)}") from None
