from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from spillovers import QuPerron
from spillovers.inference.breaks import partitions
from spillovers.inference.breaks.likelihood import Likelihood
from spillovers.inference.breaks.partitions import Grid, all_partitions, best_partitions


def arrays(y):
    values = y.to_numpy()
    return values[1:], np.column_stack([values[:-1], np.ones(len(y) - 1)])


def plain_ratio(y, x, edges, pooled):
    def squares(a, b):
        residuals = y[a:b] - x[a:b] @ np.linalg.lstsq(x[a:b], y[a:b])[0]
        return residuals.T @ residuals

    def cost(matrix, rows):
        return rows * np.linalg.slogdet(matrix / rows)[1]

    stable = cost(squares(0, len(y)), len(y))
    if pooled:
        return stable - cost(sum(squares(a, b) for a, b in pairwise(edges)), len(y))
    return stable - sum(cost(squares(a, b), b - a) for a, b in pairwise(edges))


def brute_partitions(rows, shortest, breaks):
    every = ((0, *cuts, rows) for cuts in combinations(range(1, rows), breaks))
    return [edges for edges in every if min(b - a for a, b in pairwise(edges)) >= shortest]


def test_qu_var_example(qu_example):
    model = QuPerron(qu_example(2), 1, trim=0.1, change="both")
    one, two = model.search(1), model.search(2)
    assert (one.rows, one.statistic) == ([52], pytest.approx(39.578271, abs=1e-6))
    assert model.at([53, 63]).rows == [52, 62]
    assert model.at([53, 63]).statistic == pytest.approx(56.663419, abs=1e-6)
    assert (two.rows, two.statistic) == ([34, 52], pytest.approx(57.391, abs=5e-4))


def test_qu_system_example(qu_example):
    data = qu_example(1)
    regressors = {"y1": ["constant", "x1"], "y2": ["constant", "x2"]}
    y, exog = data[["y1", "y2"]], data[["x1", "x2"]]
    model = QuPerron(y, 0, exog=exog, regressors=regressors, trim=0.2, level=95, max_breaks=2)
    one, two, given = model.search(1), model.search(2), model.at([56, 100])
    assert (one.rows, one.statistic) == ([56], pytest.approx(17.939, abs=5e-4))
    assert given.statistic == pytest.approx(55.718, abs=5e-4)
    assert given.table[["lower", "upper"]].to_numpy().tolist() == [[50, 62], [94, 106]]
    assert (two.rows, two.statistic) == ([50, 99], pytest.approx(58.308, abs=5e-4))
    assert model.test(99, brief=True).breaks.date.tolist() == [50, 99]


@pytest.mark.parametrize("change", ["both", "coefficients"])
@pytest.mark.parametrize("breaks", [1, 2, 3])
def test_search_equals_brute_force(regimes, change, breaks):
    y = regimes((36, 0.4, 1.0), seed=breaks)
    ratios = {
        edges: plain_ratio(*arrays(y), edges, pooled=change == "coefficients")
        for edges in brute_partitions(36, 7, breaks)
    }
    best = max(ratios, key=ratios.get)
    fit = QuPerron(y, trim=0.2, change=change).search(breaks)
    assert (tuple(fit.edges), fit.exact) == (best, True)
    assert fit.statistic == pytest.approx(ratios[best], rel=1e-9)


@pytest.mark.parametrize("step", [1, 2, 3])
@pytest.mark.parametrize("block", [5, 50_000])
def test_dynamic_programme_on_random_gains(monkeypatch, step, block):
    monkeypatch.setattr(partitions, "_BLOCK", block)
    grid, gains = Grid(31, 5, step), np.random.default_rng(step).normal(size=(32, 32))
    values, found = best_partitions(lambda s: gains[s[:, 0], s[:, 1]], grid, 3)
    for breaks in (1, 2, 3):
        options = [e for e in brute_partitions(31, 5, breaks) if set(e[1:-1]) <= set(grid.dates)]
        totals = [sum(gains[a, b] for a, b in pairwise(edges)) for edges in options]
        assert values[breaks - 1] == pytest.approx(max(totals))
        assert tuple(found[breaks - 1]) == options[np.argmax(totals)]
        assert list(map(tuple, np.vstack([*all_partitions(grid, breaks)]))) == options
        assert grid.count(breaks) == len(options)


def direct_cost(y, x, changing, pooled, date=40):
    """sum T_j log |S_j|, minimised by a general-purpose optimiser."""

    def cost(theta):
        first = theta[:6].reshape(2, 3)
        second = first.copy()
        second[changing] += theta[6:]
        parts = [y[:date] - x[:date] @ first.T, y[date:] - x[date:] @ second.T]
        parts = [np.vstack(parts)] if pooled else parts
        return sum(len(u) * np.linalg.slogdet(u.T @ u / len(u))[1] for u in parts)

    return minimize(cost, np.zeros(6 + changing.sum())).fun


@pytest.mark.parametrize(
    ("settings", "cells", "pooled_null", "pooled"),
    [
        ({"change": "covariance"}, [[0, 0, 0], [0, 0, 0]], True, False),
        ({"covariance": "regime"}, [[1, 1, 1], [1, 1, 1]], False, False),
        ({"source": "A"}, [[0, 0, 0], [1, 0, 0]], True, True),
        ({"source": "A", "covariance": "regime"}, [[0, 0, 0], [1, 0, 0]], False, False),
        ({"source": "B", "change": "both"}, [[0, 1, 0], [0, 0, 0]], True, False),
        ({"changing": ["constant"]}, [[0, 0, 1], [0, 0, 1]], True, True),
        ({"changing": {"A": "A", "B": ["B", "constant"]}}, [[1, 0, 0], [0, 1, 1]], True, True),
    ],
)
def test_restricted_ratios_match_an_optimiser(regimes, settings, cells, pooled_null, pooled):
    y = regimes((40, 0.5, np.array([[1, 0], [0.7, 1]])), (50, 0.1, 2.0))
    cells = np.array(cells, dtype=bool)
    null = direct_cost(*arrays(y), np.zeros_like(cells), pooled_null)
    expected = null - direct_cost(*arrays(y), cells, pooled)
    assert QuPerron(y, **settings).at([40]).statistic == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("settings", [{}, {"change": "covariance"}, {"covariance": "regime"}])
def test_iteration_comes_near_the_exact_optimum(regimes, settings):
    model = QuPerron(regimes((40, 0.8, 1.0), (40, -0.6, 3.0), (40, 0.8, 1.0)), trim=0.2, **settings)
    likelihood = Likelihood(model._model, *model._pooled)
    budget = likelihood._price(2) * (model._grid.count(2) - 1)
    rough, exact = likelihood.search(model._grid, 2, budget)[-1], model.search(2)
    assert exact.exact and not rough.exact
    assert 0.95 * exact.statistic < rough.statistic <= exact.statistic + 1e-9


def test_units_and_order_do_not_matter(regimes):
    y = regimes((60, 0.7, 1.0), (60, 0.0, 2.0), n=3)
    moved = (y * [1e-6, 1.0, 1e7] + [1e-3, 1e3, 0.0])[["C", "A", "B"]]
    for settings in ({}, {"change": "both"}, {"change": "covariance"}):
        a, b = (QuPerron(data, **settings).search(1) for data in (y, moved))
        assert a.table.equals(b.table)
        assert a.statistic == pytest.approx(b.statistic, rel=1e-6)


def test_regime_estimates_are_least_squares(regimes):
    y = regimes((60, 0.7, 1.0), (70, 0.0, 2.0))
    y.index = pd.bdate_range("2020-01-06", periods=len(y))
    fit = QuPerron(y, change="both").at("2020-03-29")  # A Sunday.
    assert fit.dates[0] == pd.Timestamp("2020-03-27") == fit.regimes.end[1]
    target, x = (values[fit.rows[0] :] for values in arrays(y))
    coefs = np.linalg.lstsq(x, target)[0]
    assert fit.params.loc[2].index.tolist() == ["L1.A", "L1.B", "constant"]
    np.testing.assert_allclose(fit.params.loc[2], coefs, atol=1e-9)
    np.testing.assert_allclose(fit.sigma_u.loc[2], np.cov((target - x @ coefs).T, ddof=0))
