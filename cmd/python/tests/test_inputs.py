import datetime as dt
import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import caravan


def visits(plan):
    """Returns each stop as the program understood it."""
    return {stop["id"]: stop for route in plan.data["routes"] for stop in route["stops"]}


def test_paths_dicts_and_frames_give_the_same_plan(example):
    frames = [pd.read_csv(path) for path in example]
    forms = example, frames, [frame.to_dict("records") for frame in frames], [f.convert_dtypes() for f in frames]
    plans = [caravan.solve(*form, iterations=500, threads=1) for form in forms]
    assert len(visits(plans[0])) == 80
    assert plans[1:] == plans[:1] * 3


def test_ids_and_notes_keep_their_text(stops):
    rng = random.Random(1)
    odd = ["".join(rng.choices("a,;|\t\"'\n\\é=<", k=8)).join("[]") for _ in range(25)]
    ids = ["007", "7", "Smith, J.", '12" pipe', "=1+1", "NA", "1e3", "1.234", *odd]
    rows = [stops[0], *({"id": id_, "x": i, "y": 1, "note": id_} for i, id_ in enumerate(ids))]
    found = visits(caravan.solve(rows, iterations=10))
    assert {id_: stop["extra"]["note"] for id_, stop in found.items()} == {id_: id_ for id_ in ids}


@pytest.mark.parametrize(
    ("value", "demand"),
    [
        *((missing, 0) for missing in (None, math.nan, np.float32("nan"), pd.NA, pd.NaT, Decimal("NaN"))),
        (np.int8(3), 3),
        (np.float32(0.1), 0.1),
        (np.float64(1.234), 1.234),
        (Decimal("1.250"), 1.25),
        (Fraction(1, 4), 0.25),
        (1e-5, 1e-5),
    ],
)
def test_numbers_arrive_as_they_are(stops, value, demand):
    stops[1]["demand"] = value
    assert visits(caravan.solve(stops, capacity=10))["A"]["demand"] == demand


def test_a_gap_in_a_column_of_whole_ids_adds_no_decimals(stops):
    frame = pd.DataFrame(stops).assign(id=[None, 11, 12, 13], type=["depot", None, None, None])
    assert set(visits(caravan.solve(frame, capacity=10))) == {"11", "12", "13"}


@pytest.mark.parametrize(
    ("opens", "closes", "minutes"),
    [
        (dt.time(8, 30), dt.time(9, 0, 30), (510, 540.5)),
        (dt.timedelta(hours=8), np.timedelta64(9, "h"), (480, 540)),
        (pd.Timestamp("2031-05-17 08:30"), pd.Timestamp("2031-05-18 01:00"), (510, 1500)),
        (np.datetime64("2031-05-17T08:30", "ns"), np.datetime64("2031-05-17T09:00"), (510, 540)),
        (pd.Timestamp("2031-05-17 08:30+02:00"), pd.Timestamp("2031-05-17 09:00+02:00"), (510, 540)),
    ],
)
def test_times_arrive_as_they_are(stops, opens, closes, minutes):
    stops[1] |= {"open": opens, "close": closes, "service": pd.Timedelta(seconds=90)}
    stop = visits(caravan.solve(pd.DataFrame(stops), capacity=10, speed=60))["A"]
    assert (stop["open"], stop["close"], stop["service"]) == (*minutes, 1.5)


def test_times_in_different_zones_get_a_warning(stops):
    stops[1] |= {"open": pd.Timestamp("2031-05-17 08:30+02:00"), "close": pd.Timestamp("2031-05-17 09:00Z")}
    with pytest.warns(caravan.CaravanWarning, match="different offsets"):
        caravan.solve(stops, capacity=10, speed=60)


def test_pairs_are_windows_and_positions():
    early, late = (dt.time(0, 1), dt.time(0, 2)), ("14:00", "15:00")
    rows = [
        {"id": "Depot", "position": (52.0, 5.0)},
        {"id": "A", "position": np.array([52.125, 5.5]), "window": [early, late]},
        {"id": "B", "position": [52, 5.25], "window": (None, dt.time(16))},
    ]
    a, b = map(visits(caravan.solve(rows, column={"lat lon": "position"})).get, "AB")
    assert (a["lat"], a["lon"], a["open"], a["close"], b["lon"], b["close"]) == (52.125, 5.5, 840, 900, 5.25, 960)


def test_lists_of_skills_choose_the_vehicles(stops):
    for stop, skills in zip(stops, [[], ["cold", "lift"], np.array([1, 2]), {"cold"}], strict=True):
        stop["skills"] = skills
    fleet = [
        {"id": "Fridge", "capacity": 9, "skills": ("lift", "cold")},
        {"id": "Van", "capacity": 9, "skills": [2, 1]},
    ]
    plan = caravan.solve(pd.DataFrame(stops), fleet)
    assert {route.vehicle: set(route.ids) for route in plan.routes} == {"Fridge": {"A", "C"}, "Van": {"B"}}


def test_a_skill_of_two_words_gets_a_warning(stops):
    stops[1]["skills"] = ["tail lift"]
    with pytest.warns(caravan.CaravanWarning, match="'tail lift' is not one word"):
        caravan.solve(stops, [{"id": "Van", "capacity": 9, "skills": ["tail lift"]}])


@pytest.mark.parametrize("name", ["id", "Customer", None])
def test_an_index_may_hold_the_ids(stops, name):
    assert set(visits(caravan.solve(pd.DataFrame(stops).set_index("id").rename_axis(name), capacity=9))) == set("ABC")


# The depot is the second row, and the only short tour is Depot, 2, 1, 0.
ONE_WAY_STOPS = [{"id": 2}, {"id": "Depot"}, {"id": 0}, {"id": 1}]
ONE_WAY = np.array([[0, 50, 50, 2], [1, 0, 50, 50], [50, 4, 0, 50], [50, 50, 3, 0]])
LABELS = [2, "Depot", 0, 1]


@pytest.mark.parametrize(
    "matrix",
    [
        ONE_WAY,
        ONE_WAY.tolist(),
        np.ma.masked_equal(ONE_WAY, 0),
        np.where(ONE_WAY == 50, np.inf, ONE_WAY).astype("float32"),
        ONE_WAY.astype("timedelta64[m]"),
        pd.DataFrame(ONE_WAY),
        pd.DataFrame(ONE_WAY, LABELS, LABELS).iloc[::-1, [1, 0, 3, 2]],
    ],
)
def test_a_matrix_goes_by_the_order_of_the_rows_or_by_its_labels(matrix):
    (route,) = caravan.solve(ONE_WAY_STOPS, durations=matrix).routes
    assert [(stop.id, stop.arrival) for stop in route.stops] == [("2", 1), ("1", 3), ("0", 6)]


def test_a_matrix_fits_stops_in_a_file_and_a_profile(tmp_path):
    pd.DataFrame(ONE_WAY_STOPS).to_csv(tmp_path / "stops.csv", index=False)
    fleet = [{"id": "Bike", "profile": "bike"}]
    plan = caravan.solve(tmp_path / "stops.csv", fleet, distances={"bike": ONE_WAY * 2}, durations={"bike": ONE_WAY})
    assert (plan.distance, plan.routes[0].duty) == (20, 10)


def test_options_become_flags(stops):
    rows = [{"id": stop["id"], "x": stop["x"], "y": stop["y"], "Zork": stop["demand"]} for stop in stops[1:]]
    plan = caravan.solve(
        rows,
        depot=(0, -1.5),
        column={"demand": "Zork"},
        capacity=np.int64(3),
        vehicles=3,
        use_all=True,
        backhauls=False,
        fair={"stops": 2},
        time=dt.timedelta(seconds=5),
        iterations=100,
        speed=None,
    )
    assert (plan.vehicles, plan.objective, visits(plan)["A"]["distance"]) == (3, "cost", 11.5)
