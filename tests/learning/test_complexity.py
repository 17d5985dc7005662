"""The measures of a spelling's complexity."""

import math

import pytest

from sinhala_g2p.learning.complexity import fit_power_law, perplexity


def test_perplexity_gives_the_papers_figures():
    assert perplexity([[651, 321, 28]]) == pytest.approx(2.105, abs=0.002)
    assert perplexity([[651, 236, 85, 28]]) == pytest.approx(2.534, abs=0.002)


def test_a_power_law_is_recovered_from_its_points():
    fit = fit_power_law([(x, round(3 * x**0.7 + 20)) for x in (100, 1000, 5000, 40_000)])
    assert math.isclose(fit.b, 0.7, abs_tol=0.01)
    assert math.isclose(fit.a, 3, rel_tol=0.05)


def test_rules_that_do_not_grow_are_fitted_with_a_constant():
    assert fit_power_law([(x, 25) for x in (100, 250, 500, 512)]) == (0, 0, 25)


def test_the_command_prints_the_perplexity(cli, examples):
    assert "Letter perplexity     1.19" in cli("complexity", examples / "italian.tsv")


def test_the_command_draws_a_plot(cli, examples, tmp_path):
    pytest.importorskip("matplotlib")
    cli("complexity", examples / "italian.tsv", "--plot", "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
