"""Phonemize an assistant's Markdown while it is still being written, in plain and in async code.

    python pipelines/chunks.py

Put your language model's stream of text in place of `reply` or `async_reply`.
"""

import asyncio
import sys
from collections.abc import AsyncIterable, AsyncIterator, Iterator

from sinhala_g2p import Phonemizer, Sentence

REPLY = "ආයුබෝවන්! [ටිකට්](https://example.org/) එකක මිල **රු. 250** යි. ඔබට කීයක් ඕනෑද?"
MAX_SYLLABLES = 50  # Voices say longer stretches badly.


def reply() -> Iterator[str]:
    for start in range(0, len(REPLY), 3):
        yield REPLY[start : start + 3]


async def async_reply() -> AsyncIterator[str]:
    for chunk in reply():
        await asyncio.sleep(0.01)
        yield chunk


def speak(sentence: Sentence) -> None:
    print(sentence.ending, sentence.phonemes, sep="\t", flush=True)


async def speak_async(g2p: Phonemizer, chunks: AsyncIterable[str]) -> None:
    stream = g2p.sentence_stream(max_syllables=MAX_SYLLABLES)
    async for chunk in chunks:
        for sentence in stream.feed(chunk):  # This is too quick to need a thread.
            speak(sentence)
    for sentence in stream.close():
        speak(sentence)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    g2p = Phonemizer(markup="markdown")
    for sentence in g2p.sentences(reply(), max_syllables=MAX_SYLLABLES):
        speak(sentence)
    asyncio.run(speak_async(g2p, async_reply()))
