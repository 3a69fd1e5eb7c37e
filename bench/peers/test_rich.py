import csv
import math
from itertools import pairwise
from random import Random

import pytest

import family_results
from duels import Answer, Duel, Score, summary
from family_results import Benchmark, Result, Run
from large_days import SIZES, write_day
from large_fleets import first_plans
from large_shipments import write_shipments
from random_outline import CHANCES, draw_outline
from random_request import draw_request


def duel(ours, theirs=(10, 2, 200)):
    verdict = ours if isinstance(ours, str) else Score(*ours)
    return Duel("day", "rules", vroom=Answer(Score(*theirs), 2.0), caravan=Answer(verdict, 2.5))


def test_priority_comes_before_tasks_and_tasks_before_cost():
    assert duel((9, 0, 100)).loss() == "priority, by 1"
    assert duel((10, 3, 100)).loss() == "tasks, by 1"
    assert duel((10, 2, 202)).loss() == "cost, by 1.00%"
    assert duel("overloaded").loss() == "no valid answer"
    assert [duel(ours).loss() for ours in [(11, 9, 900), (10, 1, 900), (10, 2, 200)]] == [None] * 3


def test_savings_count_only_where_both_serve_as_much():
    text = summary([duel((10, 2, 190)), duel((10, 2, 202)), duel((10, 1, 900)), duel((10, 3, 1))])
    assert "| Mean saving on those | 2.00% (median 2.00%) |" in text
    assert "| Behind VROOM | 2 |" in text
    assert "| Days over VROOM's time | 4, by at most 0.500 s |" in text


def test_outlines_use_every_rule_and_stay_within_their_sizes():
    outlines = [draw_outline(Random(seed), jobs_only=False) for seed in range(200)]
    assert set().union(*(outline.rules for outline in outlines)) == {*CHANCES, "shipments", "breaks"}
    assert all(60 <= outline.jobs <= 300 and 3 <= outline.vehicles <= 40 for outline in outlines)
    assert 80 < sum(outline.ample for outline in outlines) < 120


def test_requests_repeat_and_keep_vrooms_rules_of_input():
    assert draw_request(1) == draw_request(1)
    for seed in range(12):
        _, request = draw_request(seed)
        for vehicle in request["vehicles"]:
            assert "start_index" in vehicle or "end_index" in vehicle
            assert "distances" in request["matrices"][vehicle.get("profile", "car")] or "max_distance" not in vehicle
        ends = [shipment[end] for shipment in request.get("shipments", []) for end in ("pickup", "delivery")]
        assert ends or any("breaks" in vehicle for vehicle in request["vehicles"])
        assert 60 <= len(request["jobs"] + ends) <= 300
        for job in request["jobs"] + ends:
            assert job["location_index"] < len(request["matrices"]["car"]["durations"])
            assert all(a < b for a, b in pairwise(t for window in job.get("time_windows", []) for t in window))


def result(solver, instance, gap):
    return Result(Run(solver, "hfvrp", instance, 2, 20.0, 1), None if gap is None else 100 + gap, gap, 20.1)


def test_a_family_is_compared_where_both_have_a_plan_and_the_peers_wins_are_listed():
    gaps = {"a": (1.0, 5.0), "b": (2.0, 1.0), "c": (None, 9.0)}
    results = [result(s, name, g) for name in gaps for s, g in zip(("caravan", "pyvrp"), gaps[name], strict=True)]
    assert family_results.report(results).splitlines()[2:] == [
        "| hfvrp | 2 of 3, 3 of 3 | 1.50% | 3.00% | 0.50 |",
        "",
        "PyVRP wins:",
        "- hfvrp b, seed 1: 1.00% against 2.00%",
        "- hfvrp c, seed 1: 9.00% against no plan",
    ]


def test_where_the_fleet_comes_first_gaps_count_only_between_equal_fleets():
    scores = {"a": ([(9, 101.0), (10, 90.0)], [(9, 104.0)]), "b": ([(10, 95.0)], [(9, 120.0)])}
    results = [
        Benchmark("lilim", name, None, 100.0, 9).best_of(Run(solver, "lilim", name, 2, 20.0, 1), own, 20.1)
        for name in scores
        for solver, own in zip(("caravan", "pyvrp"), scores[name], strict=True)
    ]
    assert family_results.report(results).splitlines()[2:] == [
        "| lilim | 2 of 2, 2 of 2 | 1.00% | 4.00% | 0.25 |",
        "",
        "lilim, vehicles above the best known: Caravan 1, PyVRP 0. "
        "The gaps are of the 1 of 2 runs in which both have as many.",
        "",
        "PyVRP wins:",
        "- lilim b, seed 1: 20.00% against -5.00% with +1 vehicles",
    ]


def test_each_shipment_of_the_large_day_can_be_served_alone(tmp_path):
    write_shipments(500, 1, tmp_path / "day")
    _, depot, *tasks = ([int(n) for n in line.split()] for line in (tmp_path / "day").read_text().splitlines())
    assert len(tasks) == 1000
    for pickup, delivery in zip(tasks[::2], tasks[1::2], strict=True):
        now = 0
        for a, b in pairwise([depot, pickup, delivery, depot]):
            now = max(now + a[6] + math.dist(a[1:3], b[1:3]), b[4])
            assert now <= b[5]


def test_family_results_of_version_1_open_and_a_later_line_replaces_an_earlier(tmp_path):
    path = tmp_path / "results"
    path.write_text(
        '{"version": 1, "run": {"solver": "pyvrp", "family": "hfvrp", "instance": "a", "cores": 2, "seconds": 20.0, '
        '"seed": 1}, "cost": 105.0, "gap": 5.0, "wall": 20.1}\n'
    )
    assert list(family_results.load(path).values()) == [result("pyvrp", "a", 5.0)]
    family_results.append(path, result("pyvrp", "a", None))
    assert list(family_results.load(path).values()) == [result("pyvrp", "a", None)]


@pytest.mark.parametrize("size", SIZES.values())
def test_large_fleets_differ_and_have_a_quarter_more_room_than_they_need(size, tmp_path):
    paths = tmp_path / "stops", tmp_path / "fleet"
    write_day(size, 1, *paths)
    stops, fleet = (list(csv.DictReader(path.read_text().splitlines())) for path in paths)
    assert len(stops) == size.stops + size.depots
    assert len({row["start"] for row in fleet}) == size.depots
    assert len({tuple(row.values())[1:] for row in fleet}) == size.types
    for load in ("weight", "volume"):
        room = sum(int(row["count"]) * int(row[load]) for row in fleet)
        assert 1.2 < room / sum(int(row[load] or 0) for row in stops) < 1.3


def test_the_first_and_the_complete_plan_are_read_off_the_progress():
    lines = [
        (0.1, "3s left: no plan yet"),
        (0.4, "3s left: 9 vehicles, distance 70.00 km, 2 unserved (ruin)"),
        (0.9, "2s left: 9 vehicles, distance 80.00 km (ruin)"),
    ]
    assert first_plans(lines) == (0.4, 0.9)
    assert first_plans(lines[:2]) == (0.4, None)
