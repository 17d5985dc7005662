"""Reads the tables that give a language's grammar its words: cues, units, names and suffixes."""

from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.text.grammar.patterns import choose
from sinhala_g2p.text.grammar.syntax import NAME, STEM, Pattern, Test
from sinhala_g2p.words.language import Language


class Vocabulary:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._cues: dict[str, list[Pattern]] = {}
        self.forms: list[Form] = []
        self.names: dict[str, dict[str, str]] = {}
        self.suffixes = _chain_suffixes(language.rows("suffixes.tsv"))
        for side, role, phrases in language.rows("context.tsv"):
            for phrase in phrases.split(", "):
                self._add_cue(f"{side}.{role}", phrase)
        self._read_abbreviations()
        self._read_units()
        self._read_names()
        self._read_suffixes()
        self.signs = language.script.opening_signs(form.written for form in self.forms)

    @property
    def cues(self) -> dict[str, Pattern]:
        """What each name such as `before.day` stands for. Its single words are one test."""
        return {
            name: choose(
                [option for option in options if option[1:]]
                + [choose([option for option in options if not option[1:]])]
            )
            for name, options in self._cues.items()
        }

    def _add_cue(self, name: str, phrase: str) -> None:
        traits = [(STEM, w[:-1]) if w.endswith("*") else (NAME, w) for w in phrase.split()]
        self._cues.setdefault(name, []).append(tuple(Test(frozenset({t})) for t in traits))

    def _read_abbreviations(self) -> None:
        for forms, spoken, *tags in self._language.rows("abbreviations.tsv"):
            self.forms += [self._abbreviation(written, spoken, *tags) for written in forms.split()]

    def _abbreviation(self, written: str, spoken: str, *tags: str) -> Form:
        """Most start with a word and a dot. A tag lets the grammar look for the others apart."""
        first, dot, _ = written.partition(".")
        is_usual = dot and self._language.script.is_word(first)
        return Form("Abbreviation", written, spoken, tags=tags if is_usual else ("other", *tags))

    def _read_units(self) -> None:
        for forms, kind, spoken, *cent in self._language.rows("units.tsv"):
            unit = Form("Unit", "", spoken, "".join(cent), (kind,))
            for written in forms.split():
                self.forms.append(unit._replace(written=written))
                parts = self._language.script.dotted_words(written)
                if len(parts) > 1 or (kind == "currency" and parts != [written]):
                    self.forms.append(self._abbreviation(written, spoken))
            self._add_cue(f"before.{kind}", spoken.split()[-1])
            if kind == "currency":
                self.forms.append(unit._replace(gazetteer="Currency", written=spoken.split()[-1]))

    def _read_names(self) -> None:
        for kind, written, *spellings in self._language.rows("names.tsv"):
            self.names.setdefault(kind, {})[written] = "".join(spellings[:1])
            if kind in ("letter", "word"):
                for spelling in spellings or [written]:
                    self._add_cue(f"names.{kind}", spelling)
            elif kind != "month":
                cases = (
                    [written, written.title(), written.upper()] if kind == "address" else [written]
                )
                tags = (kind.replace(" ", "_"),)
                self.forms += [Form("Name", case, spellings[0], "", tags) for case in cases]

    def _read_suffixes(self) -> None:
        """A suffix's tag is the form that it asks of a number."""
        rows = self._language.rows("suffixes.tsv")
        tags = {row[2]: (row[3],) for row in rows if row[3:]}
        for written, attached in self.suffixes.items():
            with_vowel = "" if attached[0].isalpha() else attached
            self.forms.append(Form("Suffix", written, attached, with_vowel, tags.get(attached, ())))


def _chain_suffixes(rows: list[list[str]]) -> dict[str, str]:
    """Every chain of suffixes as it is written, with the form in which it attaches."""
    chains = {"": ""}
    for slot in sorted({row[1] for row in rows}):
        shorter = list(chains.items())
        for written, _, *attached in (row for row in rows if row[1] == slot):
            for before, attached_before in shorter:
                chains.setdefault(before + written, attached_before + (attached or [written])[0])
    del chains[""]
    return chains
