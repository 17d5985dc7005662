"""A user's units and currencies are read as the language's own are."""

import pytest

from sinhala_g2p import G2PError, Phonemizer


@pytest.mark.parametrize(
    ("lang", "units", "text", "spoken"),
    [
        ("si", {"bu bsh": "බුසල්"}, "5buක් 2 bshකින් bu", "බුසල් පහක් බුසල් දෙකකින් bu"),
        ("si", {"kg": "කිලෝ"}, "5kg", "කිලෝ පහ"),
        ("si", {"m": "මීටර"}, "5m", "මීටර පහ"),
        ("si", {"KWD": ["ඩිනාර්", "ෆිල්ස්"]}, "KWD 2.25", "ඩිනාර් දෙකයි ෆිල්ස් විසි පහ"),
        ("si", {"₩": "වොන්"}, "₩10ක් ₩", "වොන් දහයක් වොන්"),
        ("si", {"cr": ["කෝටි", "scale"]}, "රු. 5cr", "රුපියල් කෝටි පහ"),
        ("ta", {"bu": "புசல்"}, "5 bu", "ஐந்து புசல்"),
    ],
)
def test_an_own_unit_is_read_as_ours_are(lang, units, text, spoken):
    assert Phonemizer(lang, units=units).normalize(text) == spoken


def test_a_file_of_units_may_have_a_header_and_the_kind_in_any_column(write):
    rows = "unit,kind,spoken,cent,note\nKWD,currency,ඩිනාර්,ෆිල්ස්\nbu,measure,බුසල්,,checked\n"
    g2p = Phonemizer(units=write("units.csv", rows))
    assert g2p.normalize("KWD 1.05, 3bu") == "ඩිනාර් එකයි ෆිල්ස් පහ, බුසල් තුන"


@pytest.mark.parametrize(
    ("row", "message"),
    [("bu\tbushel", "'bushel' is neither"), ("2bu\tබුසල්", "digit"), ("bu\tබුසල්\tmesure", "kind")],
)
def test_a_bad_unit_is_named(write, row, message):
    with pytest.raises(G2PError, match=f"units.tsv:2: .*{message}"):
        Phonemizer(units=write("units.tsv", f"kg\tකිලෝ\n{row}\n"))


@pytest.mark.parametrize(
    "text",
    ["{} 2.25", "{} 2.00", "{} 5m", "{} 2.30ට", "{} 40/-", "{0} 5 {1}", "{1} 2.25", "{1} ගැන"],
)
def test_an_own_currency_is_read_like_the_pound(g2p, text):
    own = Phonemizer(units={"KWD": ["ඩිනාර්", "ෆිල්ස්"]})
    ours = g2p.normalize(text.format("පවුම්", "GBP"))
    expected = ours.replace("පවුම්", "ඩිනාර්").replace("පැන්ස", "ෆිල්ස්")
    assert own.normalize(text.format("ඩිනාර්", "KWD")) == expected


@pytest.mark.parametrize(
    "text", ["{} 2.30ට", "5 kg/{}", "{} 1/2", "{1} ගණන", "{1} 5ක්", "5 {1}", "5 kg/{1}"]
)
def test_an_own_measure_is_read_like_the_kilometre(g2p, text):
    own = Phonemizer(units={"යො.මී.": "යොදුන්මීටර්"})
    expected = g2p.normalize(text.format("කිලෝමීටර්", "කි.මී.")).replace("කිලෝමීටර", "යොදුන්මීටර")
    assert own.normalize(text.format("යොදුන්මීටර්", "යො.මී.")) == expected


@pytest.mark.parametrize(
    ("units", "text", "spoken"),
    [
        ({"USD": "ඩොලර"}, "USD 2.05", "ඩොලර දෙකයි ශත පහ"),
        ({"Rs.": "රුපි"}, "Rs. 5, Rs 5", "රුපි පහ, රුපියල් පහ"),
        ({"bn": "බිලියං"}, "රු. 5bn", "රුපියල් බිලියං පහ"),
        ({"m": "මීටර"}, "5m, £5m", "මීටර පහ, පවුම් මිලියන පහ"),
        ({"L": ["ලක්ෂ", "scale"]}, "රු. 5L", "රුපියල් ලක්ෂ පහ"),
        ({"කි.මී.": "කිලෝමීටර"}, "කි.මී. ගණන", "කිලෝමීටර ගණන"),
        ({"Rs": ["රුපියල්", "සත"]}, "රුපියල් 2.05", "රුපියල් දෙකයි සත පහ"),
        ({"NPR": ["නේපාල රුපියල්", "පයිසා"]}, "රුපියල් 2.05", "රුපියල් දෙකයි ශත පහ"),
    ],
)
def test_an_own_unit_replaces_only_what_it_names(units, text, spoken):
    assert Phonemizer(units=units).normalize(text) == spoken


@pytest.mark.parametrize(
    ("units", "text", "spoken"),
    [
        ({"bu, bsh": "බුසල්"}, "5 bu, 2 bsh", "බුසල් පහ, බුසල් දෙක"),
        ({"bu": ["බුසල්", "no currency"]}, "5 bu, bu", "බුසල් පහ, bu"),
        ({"KWD": ["ඩිනාර්", "checked", "ෆිල්ස්"]}, "KWD 1.05", "ඩිනාර් එකයි ෆිල්ස් පහ"),
    ],
)
def test_a_row_may_have_commas_and_notes(units, text, spoken):
    assert Phonemizer(units=units).normalize(text) == spoken
