"""Measure how regular a lexicon's spelling is: perplexities, rule widths and rule growth."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.lexicon_options import (
    add_any_language_option,
    add_lexicon_options,
    read_examples,
)
from sinhala_g2p.cli.progress_bar import progress_bar
from sinhala_g2p.errors import needing_extra
from sinhala_g2p.files.outputs import check_output_path, protect_inputs, write_output
from sinhala_g2p.learning.complexity import HEURISTIC_WIDTH, Complexity, measure_complexity


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicon_options(parser)
    parser.add_argument("--plot", metavar="FILE", help="also draw it, as .png, .svg or .pdf")
    add_any_language_option(parser)


def run(options: Namespace) -> None:
    if options.plot:  # Measuring is slow, so first make sure that the plot can be written.
        with needing_extra("plot", "--plot"):
            from sinhala_g2p.learning import plots
        image_format = plots.image_format_of(options.plot)
        check_output_path(options.plot)
        protect_inputs([options.plot], options.lexicons)

    entries = read_examples(options).entries
    with progress_bar("measuring") as bar:
        complexity = measure_complexity(entries, bar.update)
    _print_summary(complexity)
    _print_rule_widths(complexity)
    _print_rule_growth(complexity)
    if options.plot:
        write_output(options.plot, plots.draw_complexity(complexity, image_format))


def _print_summary(complexity: Complexity) -> None:
    whole_lexicon = complexity.growth[-1]
    sizes = ", ".join(f"{size:,}" for size in complexity.heuristic_sizes)
    heuristic_note = f"width {HEURISTIC_WIDTH}, at {sizes} words"
    fit = complexity.fit
    if fit is None:
        formula = "too few words"
    elif fit.a == 0:
        formula = f"rules = {fit.c:.0f}, with no growth"
    else:
        formula = f"rules = {fit.a:.3g} × words^{fit.b:.2f} {fit.c:+.0f}"
    mean_width = complexity.mean_width
    print(f"Words                 {whole_lexicon.words:,}")
    print(f"Rules                 {whole_lexicon.rules:,}, of mean width {mean_width:.2f}")
    print(f"Letter perplexity     {whole_lexicon.letter_perplexity:.2f}")
    print(f"Rule perplexity       {whole_lexicon.rule_perplexity:.2f}")
    print(f"Heuristic perplexity  {complexity.heuristic:.2f}  ({heuristic_note})")
    print(f"Perplexity ratio      {complexity.heuristic / whole_lexicon.letter_perplexity:.2f}")
    print(f"Power-law fit         {formula}")


def _print_rule_widths(complexity: Complexity) -> None:
    print("\nRules by context width")
    print("  width   rules")
    for width, count in sorted(complexity.widths.items()):
        print(f"  {width:5} {count:7,}")


def _print_rule_growth(complexity: Complexity) -> None:
    print("\nRule growth")
    print("   words   rules  letter perplexity  rule perplexity")
    for sample in complexity.growth:
        perplexities = f"{sample.letter_perplexity:18.2f} {sample.rule_perplexity:16.2f}"
        print(f"  {sample.words:6,} {sample.rules:7,} {perplexities}")
