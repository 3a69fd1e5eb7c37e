from random import Random

import pytest

from caravan_actor.instance import arcs
from caravan_actor.search import Constraints, Search

ALONE = [[stop] for stop in range(1, 13)]


@pytest.mark.parametrize("seed", range(10))
def test_every_step_keeps_the_rules_and_each_arc_once_honoured(make_instance, seed):
    instance, rng = make_instance(seed), Random(seed)
    pairs = [(a, b) for a in range(13) for b in range(13) if a != b]
    constraints = Constraints(fixed=frozenset(rng.sample(pairs, 4)), prohibited=frozenset(rng.sample(pairs, 30)))
    search = Search(instance, ALONE, constraints, rng)
    for _ in range(100):
        before = search.broken
        search.run(range(1))
        driven = set(arcs(search.routes))
        assert constraints.fixed - before <= driven
        assert not (constraints.prohibited - before) & driven
        assert sorted(stop for route in search.routes for stop in route) == list(range(1, 13))
        assert all(instance.feasible(route) for route in search.routes)


def test_a_start_is_improved(make_instance):
    instance = make_instance(1)
    search = Search(instance, ALONE, Constraints(), Random(1))
    search.run(range(200))
    assert len(search.routes) <= 4
    assert instance.length(search.routes) < instance.length(ALONE) / 2


def test_a_start_is_made_to_conform_and_only_the_impossible_is_given_up(make_instance):
    instance = make_instance(2)
    instance.close = [1000] * 13
    instance.demand[5] = instance.demand[6] = 7  # too much for one vehicle
    constraints = Constraints(fixed=frozenset({(1, 2), (2, 0), (5, 6)}), prohibited=frozenset({(0, 3), (4, 0)}))
    search = Search(instance, ALONE, constraints, Random(1))
    search.run(range(300))
    assert search.broken == {(5, 6)}


def test_feasibility_knows_load_waiting_service_and_missing_roads(make_instance):
    instance = make_instance(0, customers=2)
    instance.distances = [[0, 10, 10], [10, 0, 5], [10, float("inf"), 0]]
    instance.open, instance.close, instance.demand = [0, 20, 0], [41, 99, 28], [0, 6, 6]
    assert instance.feasible([1, 2])
    assert not instance.feasible([2, 1])
    for limits, stop in [(instance.close, 0), (instance.close, 2)]:
        limits[stop] -= 1
        assert not instance.feasible([1, 2])
        limits[stop] += 1
    instance.capacity = 11
    assert not instance.feasible([1, 2])
