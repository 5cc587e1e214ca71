import numpy as np
import pytest

from optimization.algorithms.bee_colony import bee_colony
from optimization.algorithms.binary_swarm import binary_swarm
from optimization.algorithms.genetic import genetic
from optimization.algorithms.search import Best, BinaryProblem, until_stalled


def after(generations, count):
    return [best for best, _ in zip(generations, range(count), strict=False)][-1]


def test_the_colony_finds_the_bottom_of_rastrigins_function():
    def rastrigin(points):
        x = 10.24 * (points - 0.3)
        return (10 + x**2 - 10 * np.cos(2 * np.pi * x)).sum(axis=1)

    assert after(bee_colony(rastrigin, 3, np.random.default_rng(1), limit=200), 300).position == pytest.approx(
        [0.3] * 3, abs=1e-3
    )


@pytest.mark.parametrize("search", [binary_swarm, genetic])
def test_a_binary_search_finds_a_hidden_string_and_tries_only_repaired_ones(search):
    hidden = np.arange(40) % 3 == 1

    def cost(bits):
        assert not bits[:, 0].any()
        return (bits != hidden).sum(axis=1).astype(float)

    problem = BinaryProblem(size=40, cost=cost, repair=lambda bits: bits & (np.arange(40) > 0))
    assert after(search(problem, np.random.default_rng(1)), 60).position.tolist() == hidden.tolist()


def test_a_search_stops_when_it_stalls_or_runs_out():
    generations = [Best(np.zeros(1), cost) for cost in (5, 4, 4, 3, 3, 3, 3, 1)]
    assert len(list(until_stalled(generations, most=100, patience=3))) == 7
    assert list(until_stalled(generations, most=2, patience=3)) == [0.5, 1.0]
