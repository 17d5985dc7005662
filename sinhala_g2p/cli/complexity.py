"""Measure how regular a lexicon's spelling is: perplexities, rule widths and rule growth."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.lexicons import add_lexicons, progress_bar, read_examples
from sinhala_g2p.errors import needing_extra
from sinhala_g2p.files.outputs import check_folder_of, protect_inputs, write_output
from sinhala_g2p.learning.complexity import HEURISTIC_WIDTH, Complexity, measure


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicons(parser)
    parser.add_argument("--plot", metavar="FILE", help="also draw it, as .png, .svg or .pdf")
    shared.add_learned_language(parser)


def run(options: Namespace) -> None:
    if options.plot:
        with needing_extra("plot", "--plot"):
            from sinhala_g2p.learning import plots
        kind = plots.image_kind(options.plot)
        check_folder_of(options.plot)
        protect_inputs([options.plot], options.lexicons)
    entries = read_examples(options).entries
    with progress_bar("measuring") as bar:
        found = measure(entries, bar.update)
    _print(found)
    if options.plot:
        write_output(options.plot, plots.draw(found, kind))


def _print(found: Complexity) -> None:
    whole = found.growth[-1]
    sizes = ", ".join(f"{size:,}" for size in found.heuristic_sizes)
    print(f"Words                 {whole.words:,}")
    print(f"Rules                 {whole.rules:,}, of mean width {found.mean_width:.2f}")
    print(f"Letter perplexity     {whole.letter_perplexity:.2f}")
    print(f"Rule perplexity       {whole.rule_perplexity:.2f}")
    print(
        f"Heuristic perplexity  {found.heuristic:.2f}  (width {HEURISTIC_WIDTH}, at {sizes} words)"
    )
    print(f"Perplexity ratio      {found.heuristic / whole.letter_perplexity:.2f}")
    fit = (
        "rules = {:.3g} × words^{:.2f} {:+.0f}".format(*found.fit) if found.fit else "too few words"
    )
    print(f"Power-law fit         {fit}")
    print("\nRules by context width\n  width   rules")
    for width, count in sorted(found.widths.items()):
        print(f"  {width:5} {count:7,}")
    print("\nRule growth\n   words   rules  letter perplexity  rule perplexity")
    for size in found.growth:
        print("  {:6,} {:7,} {:18.2f} {:16.2f}".format(*size))
