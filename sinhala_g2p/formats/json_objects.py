"""Sentences and items as JSON objects, for `--sentences --format jsonl` and the JSON route."""

from sinhala_g2p.results import Item, Sentence


def sentence_as_json(sentence: Sentence) -> dict[str, object]:
    """Return a sentence with all its fields, and with its items as `item_as_json` gives them."""
    return {
        "start": sentence.start,
        "end": sentence.end,
        "text": sentence.text,
        "spoken": sentence.spoken,
        "phonemes": sentence.phonemes,
        "ending": sentence.ending,
        "pause": sentence.pause,
        "items": [item_as_json(item) for item in sentence.items],
    }


def item_as_json(item: Item) -> dict[str, object]:
    """Return an item with the fields that `--format jsonl` gives it."""
    return {
        "start": item.start,
        "end": item.end,
        "text": item.text,
        "kind": item.kind,
        "break": item.boundary,
        "words": item.words,
        "phonemes": [pronunciation.phonemes for pronunciation in item.pronunciations],
        "syllables": [pronunciation.syllables for pronunciation in item.pronunciations],
        "stress": [pronunciation.stress for pronunciation in item.pronunciations],
    }
