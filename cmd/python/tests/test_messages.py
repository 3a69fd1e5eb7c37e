import pickle

import numpy as np
import pandas as pd
import pytest

import caravan
from caravan import Fault


def refusal(*args, **options):
    with pytest.raises(caravan.InputError) as caught:
        caravan.solve(*args, **options)
    return caught.value


def test_a_fault_in_a_file_has_its_line(tmp_path):
    path = tmp_path / "my --fleet.csv"
    path.write_text("id,x,y\nD,0,0\nA,1,1\nA,2,2\n")
    error = refusal(path)
    assert str(error).startswith(f'{path}:4: the id "A" is also on line 3')
    assert [(fault.source, fault.row) for fault in error.faults] == [(str(path), 4)]


def test_a_fault_in_memory_has_the_callers_row(stops):
    stops[0]["note"] = "two\r\nlines\rmore"
    stops[1]["id"] = stops[3]["id"] = "line 2 --fleet"
    cause = 'the id "line 2 --fleet" is also on stops[1]; give each stop its own'
    error = refusal(stops)
    assert (str(error), error.faults) == (f"stops[3]: {cause}", (Fault("stops", 3, cause),))
    assert pickle.loads(pickle.dumps(error)).faults == error.faults
    error = refusal(pd.DataFrame(stops, index=[40, 30, 20, 10]))
    assert str(error).startswith('stops.loc[10]: the id "line 2 --fleet" is also on stops.loc[30]')


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fleet": [{"id": "Van"}, {"id": "Bus", "start": "Moon"}]}, r"^fleet\[1\]: .*Moon"),
        ({"fleet": []}, "^fleet: there are no rows"),
        ({"fleet": [{"id": "Van"}, {"id": "\ud800"}]}, r"^fleet\[1\]: .*not Unicode"),
        ({"fleet": "-absent.csv"}, "-absent.csv: no such file"),
        ({"durations": np.ones((5, 5))}, "^durations: the table is for 5 places, but the stops and depots are 4"),
        ({"durations": np.ones((4, 3))}, r"^durations\[0\]: the row has 3 values"),
        ({"distances": np.diag([0, -1, 0], 1)}, r"^distances\[1\]: the matrix has -1"),
        ({"time": -1}, '^`time` is "-1": it must be a length of time, such as 30s or 2m$'),
        ({"use_all": True}, "^`use_all` needs a fleet .* give `vehicles`"),
    ],
)
def test_errors_speak_of_arguments(stops, options, message):
    with pytest.raises(caravan.InputError, match=message):
        caravan.solve(stops, capacity=9, **options)


def test_wrong_types_and_names_are_type_errors(stops):
    with pytest.raises(TypeError, match="did you mean 'capacity'"):
        caravan.solve(stops, capcity=3)
    with pytest.raises(TypeError, match=r"stops\[0\] must be a dict, not tuple"):
        caravan.solve([(0, 0)])
    with pytest.raises(TypeError, match="stops must be a path"):
        caravan.solve(None)


def test_a_warning_names_the_row_and_points_at_the_caller(stops):
    stops[0]["demand"] = 5
    with pytest.warns(caravan.CaravanWarning, match=r'^stops\[0\]: "Depot" is the depot') as caught:
        plan = caravan.solve(stops, capacity=10)
    assert [(w.filename, str(w.message)) for w in caught] == [(__file__, *plan.warnings)]
    assert 'the depot is "Depot" on stops[0], by its id' in plan.notes


@pytest.mark.parametrize(
    ("script", "message"),
    [("echo out of memory >&2; kill -9 $$", "signal 9 .*\nout of memory"), ("echo hello", "does not speak")],
)
def test_a_program_that_fails_is_an_error(stops, tmp_path, monkeypatch, script, message):
    program = tmp_path / "caravan"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o700)
    monkeypatch.setenv("CARAVAN_PROGRAM", str(program))
    with pytest.raises(caravan.CaravanError, match=message):
        caravan.solve(stops)
