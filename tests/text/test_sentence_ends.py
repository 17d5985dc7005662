"""Which stops end a sentence. In each text, a | follows every sentence but the last."""

import pytest

SINHALA = [
    '"අපි හෙට එනවා." යැයි ඔහු කීවේය.',
    "“යමු!” යනුවෙන්ද ඇය කීවාය.| අපි ගියෙමු.",
    "බස් එක එයි ද ? කියලා මම ඇහුවා.",
    "එනවාද? නැද්ද? යන්න පැහැදිලි නැත.",
    "වෙනස අවශ්‍යයි. යන ප්‍රකාශය ඇත්ත.",
    "බස් ආවා.| යන්ත්‍රය නතර විය.",
    "ඔයා දන්නවාද?| කියලා දෙන්න.",
    "පරක්කුද?| යන ගමන් කමු.",
    "මම ආවා.| කියන දේ අහන්න.",
    "1.2. ශාක පත්‍ර",
    "වතුර දමන්න.| 2. ලුණු දමන්න.",
    "ගණන 25.| ඊළඟට යමු.",
    "වැස්සොත්... ගෙදර ඉමු.",
    "මම ගියා...| ඔහු ආවා.",
    "ජ්‍යෙ. කථිකාචාර්ය පෙරේරා ආවා.",
]
TAMIL = [
    '"நாளை வருவோம்." என்று அவர் கூறினார்.',
    "வருமா? என்பதே கேள்வி.| பதில் இல்லை.",
    "இது நல்ல கதை. '' என்றார்.",
    "ஏன்? எனக்கேட்டார்.",
    "ஏன்?| எனக்குத் தெரியாது.",
    "மழை பெய்தது.| என்றாலும் போனோம்.",
    "அவர் வந்தார்.| என்ன நடந்தது?",
    "அவர் வந்தார்.| என்றும் இல்லாத மழை.",
    "நேற்று பாக். அணி வென்றது.",
    "நேற்று Col. கண்ணன் பேசினார்.",
    "அவர் பெயர் அஜித்.| நேற்று வந்தார்.",
    "## 2. தேவைகள்",
]


@pytest.mark.parametrize(
    ("lang", "marked"), [*[("si", text) for text in SINHALA], *[("ta", text) for text in TAMIL]]
)
def test_a_text_and_a_stream_have_the_same_right_ends(g2p, tamil, lang, marked):
    own = g2p if lang == "si" else tamil
    text, expected = marked.replace("|", ""), marked.split("| ")
    assert [sentence.text for sentence in own.sentences(iter(text))] == expected
    inner_ends = [item for item in own.analyze(text)[:-1] if item.boundary == "sentence"]
    assert len(inner_ends) == len(expected) - 1
