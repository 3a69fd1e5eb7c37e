from pathlib import Path

import pytest

import results
from results import Result, Run, Score

BEST_KNOWN = {"a": Score(3, 100), "b": Score(5, 200), "c": Score(2, 50)}


def result(solver, instance, score, objective="fleet"):
    return Result(Run(solver, instance, objective, None, 2, 5.0, 1), score, 5.4)


def test_results_come_back_as_they_were_written(tmp_path):
    written = [result("pyvrp", "a", Score(3, 110)), result("vroom", "a", None)]
    for one in written:
        results.append(tmp_path / "results", one)
    assert list(results.load(tmp_path / "results").values()) == written


def test_version_1_opens():
    loaded = results.load(Path(__file__).parent / "testdata/results-v1.jsonl")
    assert list(loaded.values()) == [result("pyvrp", "a", Score(3, 110))]


@pytest.mark.parametrize(("line", "cause"), [('{"version": 2}', "newer"), ("[1, 2", "not a result")])
def test_an_unreadable_line_is_named(tmp_path, line, cause):
    (tmp_path / "results").write_text(line)
    with pytest.raises(SystemExit, match=f"results:1: .*{cause}"):
        results.load(tmp_path / "results")


def test_distances_compare_only_at_the_best_known_fleet():
    runs = [
        result("caravan", "a", Score(3, 101)),
        result("caravan", "b", Score(5, 206)),
        result("caravan", "c", Score(2, 51)),
        result("pyvrp", "a", Score(3, 110)),
        result("pyvrp", "b", Score(6, 150)),
        result("pyvrp", "c", None),
    ]
    assert results.table(results.standings(runs, BEST_KNOWN)).splitlines()[2:] == [
        "| 5 s | caravan | 5.4 s | 3 of 3 | 10 | +0 | 2.00% (3) | - |",
        "| 5 s | pyvrp | 5.4 s | 2 of 3 | 9 | +1 | 10.00% (1) | 10.00% against 1.00% (1) |",
    ]


def test_any_fleet_compares_when_distance_is_the_objective():
    [standing] = results.standings([result("pyvrp", "b", Score(6, 210), "distance")], BEST_KNOWN)
    assert standing.gaps() == {("b", 1): pytest.approx(5)}
