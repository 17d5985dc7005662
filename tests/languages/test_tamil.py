"""How the Tamil model pronounces words, and its accuracy on the public lists."""

import pytest

from sinhala_g2p import Phonemizer

# Each word is followed by its phonemes.
EXAMPLES = """பகல் paɡal தங்கம் taŋɡam பச்சை pacːai பசி pasi சட்டம் saʈːam மஞ்சள் maɲɟaɭ வெற்றி ʋetːri
    ஒன்று ondrɯ அது adu பயிற்சி pajirci அஃது axdɯ ஃபேன் feːn ஜன்னல் ɟanːal வம்சம் ʋamsam
    புத்தகம் putːaɡam புத்தா budːaː புத்தாவின் budːaːʋin புத்தாண்டு putːaːɳɖɯ டாக்டரிடம் ɖaːkʈaɾiɖam"""

# The input of figure 6 in the paper that docs/tamil.md cites.
FIGURE_6 = (
    "திரிவேணியின் பிறந்த தேதி september 1, 1928. பல pages கொண்ட 21 நாவல்கள், 41 சிறுகதைகள் "
    "அடங்கிய 3 தொகுப்புகள், கன்னட இலக்கியத்துக்கு அவருடைய பங்களிப்புகள்."
)
# The output differs from the scan of the paper's figure 6(c) in these places:
# - The scan spaces every character, as in "t l", "a e" and "n g", but the paper says that a long
#   consonant, ஐ and ங are each one phone.
# - The scan has l for ள, as in "g a l", "a l i" and "t o l l A". It has lost the capital, since ல
#   and ள differ, and ள்ள is the long ள.
# - It has "k o n D a", but the letter is ண, which is N in the figure's first word.
# - It has "# #" after "1,", but the figure's other commas are $. Its normalised text has a slash
#   there, but its input has a comma.
ROMAN = """> t i r i w E N i y i n # p i R a n d a # t E d i # s e p T e m b a r # o n R u $ #
    A y i r a tl u # t o Ll A y i r a tl u # i r u b a tl u # e Tl u # # p a l a #
    p a kl a ng g a L # k o N D a # i r u b a tl u # o n R u # n A w a l g a L $ #
    n A R p a tl u # o n R u #
    s i R u g a d ae g a L # a D a ng g i y a # m U n R u # t o g u pl u g a L $ # k a nl a D a #
    i l a kl i y a tl u kl u # a w a r u D ae y a # p a ng g a L i pl u g a L <"""

# Our spellings of number words, and the equally right ones that the public list has.
EQUALLY_RIGHT = {
    "பன்னிரண்டு": "பனிரெண்டு",
    "நாற்பத்து": "நாற்பத்தி",
    "எழுபத்து": "எழுபத்தி",
    "எண்பத்து": "எண்பத்தி",
    "தொண்ணூற்று": "தொண்ணூற்றி",
    "பதினொரு": "பதினொன்று",
    "பதினோராயிர": "பதினொன்றாயிர",
    "இருபத்து ஒரு ": "இருபத்து ஒன்று ",
}


def test_the_model_says_its_examples(tamil):
    fields = EXAMPLES.split()
    expected = dict(zip(fields[::2], fields[1::2], strict=True))
    assert {word: tamil.phonemize(word) for word in expected} == expected


def test_the_papers_sentence_is_transcribed_as_in_its_figure():
    assert Phonemizer("ta", phoneset="roman").phonemize(FIGURE_6) == " ".join(ROMAN.split())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("மிகப் பெரிய", "miɡa pːeɾija"),
        ("மிகச் சிறந்த", "miɡa cːiranda"),
        ("மிகப், பெரிய", "miɡap, peɾija"),
        ("மிகப் கடிய", "miɡap kaɖija"),
        ("மிகப்\nபெரிய", "miɡap\npeɾija"),
        ("அந்தப் 10", "anda pːatːɯ"),
        ("5க்குப் பின்", "aindukːu pːin"),
    ],
)
def test_a_final_stop_joins_the_same_stop_across_a_space_only(tamil, text, said):
    assert tamil.phonemize(text) == said


def test_joined_words_have_no_mark_between_them_in_roman():
    assert Phonemizer("ta", phoneset="roman").phonemize("மிகப் பல") == "> m i g a pl a l a <"


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("க\u0bc6\u0bbeடி", "கொடி"),
        ("க\u0bbe\u0bc7டி", "கோடி"),
        ("ஒ\u0bd7வை", "ஔவை"),
        ("அ\u200cம்\u200dமா", "அம்மா"),
        ("வௌ்ளை", "வெள்ளை"),
        ("வௌிநாடு", "வெளிநாடு"),
        ("த\u0bc6\u0bd7ிவு", "தெளிவு"),
        ("ஔிரும்", "ஒளிரும்"),
        ("வெளவால்", "வௌவால்"),
        ("அசெளகரியம்", "அசௌகரியம்"),
        ("திரெளபதி", "திரௌபதி"),
        ("ஒளவையார்", "ஔவையார்"),
        ("த\u0bcb்தல்", "தேர்தல்"),
        ("த\u0bc7\u0bbe்தல்", "தேர்தல்"),
        ("த\u0bcaிவு", "தெரிவு"),
        ("நுாறு", "நூறு"),
        ("அரசாஙகம்", "அரசாங்கம்"),
    ],
)
def test_a_mistyped_word_is_said_as_its_clean_form(tamil, typed, clean):
    assert tamil.phonemize(typed) == tamil.phonemize(clean)


@pytest.mark.parametrize(
    ("word", "said"),
    [("வெளி", "ʋeɭi"), ("ஒளி", "oɭi"), ("கெளம்பு", "keɭambɯ"), ("மௌனம்", "maunam")],
)
def test_repair_leaves_what_is_well_spelled(tamil, word, said):
    assert tamil.phonemize(word) == said


def test_accuracy_on_the_public_lexicon(score, tamil):
    assert score("ta", "ta/lexicon-dev.tsv", tamil.phonemize) >= 96.5


def test_accuracy_on_the_public_numbers(score, tamil):
    def as_listed(number):
        spoken = tamil.normalize(number)
        for ours, theirs in EQUALLY_RIGHT.items():
            spoken = spoken.replace(ours, theirs)
        return spoken

    assert score("spoken", "ta/spoken-forms-numbers.tsv", as_listed) == 100


def test_voicing_that_spelling_cannot_show_is_offered(tamil):
    assert list(map(str, tamil.alternatives("கடை"))) == ["kaɖai", "ɡaɖai", "kaʈai"]
