import json
import pickle
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pandas as pd
import pytest

import caravan


@pytest.fixture
def plan(example):
    return caravan.solve(*example, iterations=500)


def test_a_plan_has_its_routes_and_its_reasons(stops):
    with pytest.warns(caravan.CaravanWarning, match="the stop 'C' is unserved"):
        plan = caravan.solve(stops, [{"id": "Van", "count": 2, "capacity": 2, "fixed cost": 5, "distance cost": 2}])
    assert plan.cost == pytest.approx(2 * 5 + 2 * (20 + 2 * 200**0.5))
    assert sorted((r.ids, r.type, r.start_depot, r.load) for r in plan.routes) == [
        (["A"], "Van", "Depot", 1),
        (["B"], "Van", "Depot", 2),
    ]
    assert [(u.id, u.cause, u.proved, "3" in u.reason) for u in plan.unserved] == [("C", "too-heavy", True, True)]
    assert repr(plan) == "Plan(vehicles=2, distance=48.28, cost=106.57, unserved=1)"


def test_every_saved_format_is_the_same_plan(plan, example, tmp_path):
    plan = pickle.loads(pickle.dumps(plan))
    for kind in ("csv", "tsv", "xlsx", "geojson", "json", "sol"):
        plan.save(tmp_path / f"plan.{kind}")
        verdict = caravan.check(example[0], tmp_path / f"plan.{kind}", example[1])
        assert verdict.feasible
        assert verdict.plan.cost == pytest.approx(plan.cost)
    assert len(list(tmp_path.iterdir())) == 6


def test_a_format_that_does_not_suit_is_refused(stops, tmp_path):
    plan = caravan.solve(stops, capacity=9)
    for name, cause in {"a.geojson": "latitude", "a.vroom.json": "VROOM's JSON", "a.pdf": "no format"}.items():
        with pytest.raises(caravan.InputError, match=cause):
            plan.save(tmp_path / name)
    with pytest.raises(FileNotFoundError, match=r"absent.a\.csv"):
        plan.save(tmp_path / "absent/a.csv")
    assert not list(tmp_path.iterdir())


def test_the_frame_can_be_edited_and_checked(plan, example):
    frame, first = plan.to_frame(), plan.routes[0].stops[0]
    assert list(frame["id"]) == [id_ for route in plan.routes for id_ in route.ids]
    assert frame["start"][0] == pd.Timedelta(seconds=round(first.start * 60))
    assert frame["address"][0] == first.extra["address"]
    assert caravan.check(example[0], frame, example[1]).plan.routes == plan.routes
    verdict = caravan.check(example[0], frame[1:], example[1])
    assert not verdict
    assert verdict.faults == (f'plan: "{first.id}" is on no route',)


def test_a_plan_without_routes_has_an_empty_frame(stops):
    with pytest.warns(caravan.CaravanWarning, match="and 2 more are unserved"):
        frame = caravan.solve(stops, capacity=0.5).to_frame()
    assert (len(frame), frame.columns[3]) == (0, "id")


def test_a_running_day_is_planned_again(plan, example):
    def begun(plan):
        return {(r.vehicle, s.id, round(s.start, 3)) for r in plan.routes for s in r.stops if s.start < 600}

    again = caravan.solve(*example, start=plan, now="10:00", iterations=500)
    assert begun(again) == begun(plan) != set()


def test_a_notebook_gets_the_page_as_one_sandboxed_element(stops):
    stops[1]["id"] = '"></iframe><b>&amp;'
    plan, tags = caravan.solve(stops, capacity=9), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(plan._repr_html_())
    ((tag, attributes),) = tags
    assert (tag, attributes["sandbox"]) == ("iframe", "allow-scripts allow-modals")
    assert attributes["srcdoc"] == plan.to_bytes("html").decode()


def test_the_package_needs_neither_pandas_nor_numpy(stops):
    script = "import caravan, json, sys; print(caravan.solve(json.loads(sys.argv[1]), capacity=9).cost)"
    command = [sys.executable, "-S", "-c", script, json.dumps(stops)]
    assert float(subprocess.check_output(command, cwd=Path(__file__).parents[1])) == 40


def test_the_examples_of_the_manual_run(example, tmp_path, monkeypatch):
    repository = example[0].parents[2]
    shutil.copytree(repository / "configs/example", tmp_path / "configs/example")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (repository / "docs/python.md").read_text())
    exec("\n".join(blocks).replace("time=1", "iterations=500"), {})
    assert (tmp_path / "routes.xlsx").is_file()
