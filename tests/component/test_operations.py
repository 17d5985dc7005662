"""Whatever users do with a Doc, a token shows its own values or none."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

NOTHING = (), ""
# The value of each half of a split token. It equals NOTHING but is another object, so that `merge`
# can leave the halves alone: merged, they would have the old value again.
HALF = (*NOTHING,)
# The same tokens are read differently from one text to the next.
TEXTS = [
    "අපි 5 ගියා. රු. 5 ගියා. ඔහු ආවා ගියා.",
    "අපි 5 වන කර ගියා. අද (5) කර 5 ක් ආවා.",
    "ඔහු 5 km ගියා. රු. 5 වන 5 දෙනා ආවා.",
]


def values(doc):
    return [(token._.phonemes, token._.spoken) for token in doc]


def through_docbin(doc):
    saved = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(saved).get_docs(doc.vocab))


COPIES = [
    through_docbin,
    lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
    lambda doc: doc.copy(),
]


class DocPool:
    """Docs that random operations have made, each with the values that its tokens should show."""

    def __init__(self, nlp, draw, uses_as_docs):
        self.nlp = nlp
        self.draw = draw
        self.uses_as_docs = uses_as_docs
        self.docs = []
        self.read()

    def pick(self):
        return self.draw(st.sampled_from(self.docs))

    def draw_integer(self, low, high):
        return self.draw(st.integers(low, high))

    def read(self):
        doc = self.nlp(self.draw(st.sampled_from(TEXTS)))
        self.docs.append((doc, values(doc)))

    def cut(self):
        doc, own = self.pick()
        start = self.draw_integer(0, len(doc) - 1)
        span = doc[start : self.draw_integer(start + 1, len(doc))]
        [part] = doc._.as_docs([span]) if self.uses_as_docs else [span.as_doc(copy_user_data=True)]
        self.docs.append((part, own[span.start : span.end]))

    def join(self):
        parts = [self.pick() for _ in range(self.draw_integer(2, 3))]
        joined = Doc.from_docs([doc for doc, _ in parts])
        self.docs.append((joined, [value for _, own in parts for value in own]))

    def merge(self):
        doc, own = self.pick()
        position = self.draw_integer(0, max(0, len(doc) - 2))
        if len(doc) > 1 and not any(value is HALF for value in own[position : position + 2]):
            (first, one), (second, other) = own[position : position + 2]
            with doc.retokenize() as retokenizer:
                retokenizer.merge(doc[position : position + 2])
            own[position : position + 2] = [(first + second, f"{one} {other}".strip())]

    def split(self):
        doc, own = self.pick()
        token = doc[self.draw_integer(0, len(doc) - 1)]
        if len(token) > 1 and token.text.isalpha():
            own[token.i : token.i + 1] = [HALF] * 2
            with doc.retokenize() as retokenizer:
                retokenizer.split(token, [token.text[0], token.text[1:]], [(token, 0), (token, 0)])

    def choose(self):
        doc, own = self.pick()
        token = doc[self.draw_integer(0, len(doc) - 1)]
        spoken = token._.spoken or token.text
        token._.phonemes = phonemes = ("f", self.draw(st.sampled_from("aeiou")))
        own[token.i] = phonemes, spoken
        assert values(doc)[token.i] == own[token.i]

    def copy(self):
        doc, own = self.pick()
        self.docs.append((self.draw(st.sampled_from(COPIES))(doc), list(own)))


STEPS = st.lists(
    st.sampled_from(["read", "cut", "cut", "join", "join", "merge", "split", "choose", "copy"]),
    min_size=4,
    max_size=14,
)


@pytest.mark.parametrize("uses_as_docs", [False, True])
@given(STEPS, st.data())
def test_no_token_shows_a_value_that_is_not_its_own(nlp, uses_as_docs, steps, data):
    pool = DocPool(nlp, data.draw, uses_as_docs)
    for step in steps:
        getattr(pool, step)()
    for doc, own in pool.docs:
        for shown, value in zip(values(doc), own, strict=True):
            assert shown == value or (shown == NOTHING and not uses_as_docs)


@pytest.mark.parametrize("order", [(0, 2), (1, 0), (2, 1, 0), (0, 1, 2), (1, 1)])
def test_sentences_keep_their_values_in_any_order(nlp, order):
    sentences = list(nlp(TEXTS[0])._.utterances)
    joined = Doc.from_docs([sentences[n].as_doc(copy_user_data=True) for n in order])
    assert values(joined) == [value for n in order for value in values(sentences[n])]


def test_real_sentences_keep_their_values(nlp, lines):
    sentences = list(nlp(" ".join(lines("si/text-press*")[:150]))._.utterances)
    docs = [sentence.as_doc(copy_user_data=True) for sentence in sentences]
    for index in range(2, len(docs)):
        for pair in (index - 2, index), (index, index - 1):
            joined = Doc.from_docs([docs[n] for n in pair])
            assert values(joined) == [value for n in pair for value in values(sentences[n])]


def test_a_reading_chosen_in_a_part_outlives_joining(nlp):
    parts = [span.as_doc(copy_user_data=True) for span in nlp("ඔහු ආවා. කර ගියා.")._.utterances]
    parts[1][0]._.phonemes = "k a r ə"
    assert Doc.from_docs(parts)._.phonemes == "ohu aːwaː. karə ɡijaː."


def test_text_that_was_never_read_gets_nothing_by_chance(nlp):
    first = nlp("ඔහු ආවා. රු. 5 ගියා")[:3].as_doc(copy_user_data=True)
    joined = Doc.from_docs([first, nlp.make_doc("අපි 5 ආවා")])
    assert values(joined)[3:] == [NOTHING] * 3


def test_the_parts_of_as_docs_do_not_grow_with_the_whole(nlp):
    def size(repeats):
        part = next(nlp("අපි 5 ගියා. " * repeats)._.as_docs())
        assert part._.phonemes == "api paha ɡijaː. "
        return len(pickle.dumps(part.user_data))

    assert size(1000) == size(1)


def test_as_docs_keeps_annotations(nlp):
    heads, deps = [1, 1, 3, 3], ["nsubj", "ROOT"] * 2
    doc = nlp(Doc(nlp.vocab, ["මම", "ආවා"] * 2, heads=heads, deps=deps, tags=list("ABCD")))
    last = list(doc._.as_docs(doc.sents))[-1]
    assert [(t.tag_, t.head.i, t._.spoken) for t in last] == [("C", 1, "මම"), ("D", 1, "ආවා")]


def test_choosing_does_not_rewrite_the_docs_string(nlp):
    doc = nlp("කර " * 1000)
    [packed] = doc.user_data.values()
    for token in doc[:3]:
        token._.phonemes = "k a r ə"
    assert any(value is packed for value in doc.user_data.values())
    assert through_docbin(doc)[2:4]._.phonemes == "karə kərə"
