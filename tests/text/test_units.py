"""Units, formulas and fractions are read by general rules, which leave labels and codes alone."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.text.grammar.units import Unit, prefixed_units

SINHALA = """
4.7 kΩ | කිලෝඕම් හතරයි දශම හත
5000 mAh | මිලිඇම්පියර් පැය පන් දහස
මෙ.බ. 8කි | මෙගාබයිට් අටකි
2 dm³ක් | ඝන ඩෙසිමීටර් දෙකක්
1000 kg m-3 | ඝන මීටරයට කිලෝග්‍රෑම් දහස
5 mg/kg/day | කිලෝග්‍රෑමයට දිනයට මිලිග්‍රෑම් පහ
10²³ | දහයේ විසි තුන් වන බලය
(x+1)(x-1) | (එක්ස් ධන එක) (එක්ස් ඍණ එක)
I = 2 A | අයි සමානයි ඇම්පියර් දෙක
Rs. 50K | රුපියල් පනස් දහස
2 TV | දෙක ටී වී
25A | විසි පහ ඒ
5 A4 | පහ ඒ හතර
2020 A/L | දෙ දහස් විස්ස ඒ/එල්
“අංක 1” | “අංක එක”
2020෴ අද | දෙ දහස් විස්ස෴ අද
"""
TAMIL = """
3g/L | லிட்டருக்கு மூன்று கிராம்
20 மில்லி/10 லிட்டர் | பத்து லிட்டருக்கு இருபது மில்லி
1 கப்/100 கிராம் | ஒரு கப்/நூறு கிராம்
1/5 பகுதி | ஐந்தில் ஒரு பகுதி
1:1 விகிதத்தில் | ஒன்றுக்கு ஒன்று விகிதத்தில்
1 - 1 1/2 கப் | ஒன்று முதல் ஒன்றரை கப்
ரூ. 40-50K | நாற்பது முதல் ஐம்பதாயிரம் ரூபாய்
200 கி.மு. | இருநூறு கிறிஸ்துவுக்கு முன்
"""


@pytest.mark.parametrize(
    ("lang", "written", "spoken"),
    [
        (lang, *row.split(" | "))
        for lang, rows in (("si", SINHALA), ("ta", TAMIL))
        for row in rows.strip().splitlines()
    ],
)
def test_an_expression_is_read(lang, written, spoken):
    assert Phonemizer(lang).normalize(written) == spoken


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("5 kmක්", "කිලෝමීටර පහක්"),
        ("5 km/h", "පැයට කිලෝමීටර පහ"),
        ("5 km²", "වර්ග කිලෝමීටර පහ"),
    ],
)
def test_a_users_abbreviation_is_said_as_the_unit_would_be(written, spoken):
    assert Phonemizer("si", abbreviations={"km": "කිලෝමීටර"}).normalize(written) == spoken


def test_a_markdown_formula_is_read():
    g2p = Phonemizer("si", markup="markdown")
    spoken = "(ඒ ඍණ බී) බෙදීම දෙක වරක් දහයේ ඝනය"
    assert g2p.normalize(r"$\frac{a-b}{2} \times 10^{3}$").strip() == spoken


def test_prefixes_join_the_metric_units_of_their_script_that_are_not_listed():
    units = [
        Unit("k", "prefix", "kilo-"),
        Unit("T", "prefix", "tera"),
        Unit("කි.", "prefix", "කිලෝ-"),
        Unit("V", "metric", "volt"),
        Unit("g", "metric", "gram"),
        Unit("Tg", "scale", "listed"),
    ]
    assert list(prefixed_units(units)) == [
        Unit("kV", "measure", "kilovolt"),
        Unit("kg", "measure", "kilogram"),
        Unit("TV", "ambiguous", "tera volt"),
    ]
