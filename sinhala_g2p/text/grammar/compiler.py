"""Compiles a language's grammar files and tables to a `Program`. `__init__.py` lists the steps."""

from collections import defaultdict
from collections.abc import Mapping

from sinhala_g2p.text.grammar.assembler import Assembler
from sinhala_g2p.text.grammar.constants import CATEGORIES, check_kind_numbers
from sinhala_g2p.text.grammar.data_files import DataFiles
from sinhala_g2p.text.grammar.diagnostics import error_at
from sinhala_g2p.text.grammar.gazetteer import GazetteerBuilder, TraitMasks
from sinhala_g2p.text.grammar.numerals import read_number_words
from sinhala_g2p.text.grammar.parser import parse_grammar
from sinhala_g2p.text.grammar.program import Program
from sinhala_g2p.text.grammar.regexes import Regex, compile_regexes
from sinhala_g2p.text.grammar.roles import Roles
from sinhala_g2p.text.grammar.rule_table import RuleTable
from sinhala_g2p.text.grammar.string_pool import StringPool
from sinhala_g2p.text.grammar.syntax import (
    CATEGORY,
    FORM_START,
    KIND,
    REGEX,
    SPELLING,
    STEM,
    USER_CUE,
    Trait,
)
from sinhala_g2p.text.grammar.templates import TemplateCompiler
from sinhala_g2p.text.grammar.vocabulary import Vocabulary
from sinhala_g2p.text.grammar.wording import pack_wording
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.pronouncer import open_script

ROOT_FILE = "text.grammar"

# By a type of trait, and then by its value: a bit for each test that an atom with it passes.
_MasksByTrait = dict[str, dict[str, int]]


def compile_language(
    language: Language, overrides: Mapping[str, str] | None = None, *, use_prefilter: bool = True
) -> Program:
    """Compile a language's grammar, or raise a `G2PError` with the file and line of a mistake.

    Both options are for tests. `overrides` has texts that stand in for grammar files or tables, by
    their paths within `languages/`. Without the prefilter, the matcher takes no shortcut and tries
    every rule at every atom, which is slow but must read the same.
    """
    overrides = overrides or {}
    check_kind_numbers(KINDS, BOUNDARIES)
    files = DataFiles(language, overrides)
    root_path = files.own_path(ROOT_FILE)

    roles = Roles(files)
    vocabulary = Vocabulary(language, files, roles)
    phrases = parse_grammar(root_path, files, roles, vocabulary.cue_patterns())
    if root_path not in overrides:  # If it is, the tables were written for other rules.
        roles.check_rows_are_usable()

    strings = StringPool()
    number_words = read_number_words(files)
    templates = TemplateCompiler(files, strings, number_words.forms, vocabulary.suffixes)
    assembler = Assembler(phrases, use_prefilter)
    rule_table = RuleTable(assembler, templates, language.phonemes, use_aliases=use_prefilter)
    for name, rules in phrases.items():
        rule_table.add_phrase(name, rules)

    masks = _masks_by_trait(assembler)
    regexes = compile_regexes(
        [Regex(text, assembler.trait_locations[Trait(REGEX, text)]) for text in masks[REGEX]]
    )
    gazetteer = _start_gazetteer(assembler, masks, regexes.accepts)
    _add_words(gazetteer, language, vocabulary, masks, assembler.trait_locations)

    return Program(
        instructions=assembler.pack_instructions(),
        rules=bytes(rule_table.rules),
        phrases=rule_table.phrases,
        prefilter=rule_table.prefilter(),
        automata=regexes.automata,
        wording=pack_wording(files, strings, templates, number_words, vocabulary),
        gazetteer=gazetteer.build(),
        packed_gazetteer_builder=gazetteer.pack(),
        user_cue_masks=masks[USER_CUE],
        signs=vocabulary.signs,
        readings=rule_table.readings,
        rule_descriptions=rule_table.rule_descriptions,
    )


def _masks_by_trait(assembler: Assembler) -> _MasksByTrait:
    """Turn the traits of each test into the tests of each trait, in an order that never varies."""
    masks: dict[Trait, int] = defaultdict(int)
    for traits, test in assembler.test_numbers.items():
        for trait in traits:
            masks[trait] |= 1 << test
    by_type: _MasksByTrait = defaultdict(dict)
    for trait in sorted(masks):
        by_type[trait.type][trait.value] = masks[trait]
    return by_type


def _start_gazetteer(
    assembler: Assembler, masks: _MasksByTrait, regex_accepts: list[int]
) -> GazetteerBuilder:
    """Return a builder that knows the tests of all traits but spellings and stems."""
    state_masks = []
    for accepted in regex_accepts:
        state_mask = 0
        for index, regex_mask in enumerate(masks[REGEX].values()):
            if accepted >> index & 1:
                state_mask |= regex_mask
        state_masks.append(state_mask)
    categories = sorted(CATEGORIES, key=CATEGORIES.__getitem__)
    trait_masks = TraitMasks(
        test_count=len(assembler.test_numbers),
        categories=[masks[CATEGORY].get(category, 0) for category in categories],
        kinds=[masks[KIND].get(kind, 0) for kind in KINDS],
        regex_states=state_masks,
        form_starts=masks[FORM_START],
    )
    return GazetteerBuilder(trait_masks, assembler.tag_bits)


def _add_words(
    gazetteer: GazetteerBuilder,
    language: Language,
    vocabulary: Vocabulary,
    masks: _MasksByTrait,
    rule_locations: Mapping[Trait, str],
) -> None:
    """Add the spellings and stems that rules test, and the forms of the language's tables."""
    script = open_script(language, vocabulary.signs)
    locations = {**rule_locations, **vocabulary.cue_locations}

    def spell(trait: Trait) -> str:
        atoms = script.atoms(trait.value)
        if len(atoms) != 1:
            raise error_at(locations[trait], f"{trait.value!r} is not one atom")
        [(_category, _text, spelling)] = atoms
        return spelling

    for written, mask in masks[SPELLING].items():
        gazetteer.add_spelling(spell(Trait(SPELLING, written)), mask)
    for written, mask in masks[STEM].items():
        gazetteer.add_stem(spell(Trait(STEM, written)), mask)
    for form in vocabulary.forms:
        gazetteer.add_form(script, form)
