"""Damaged events give an answer or one of our errors, and no other exception."""

import io
import json
import random
from unittest import mock

import pytest

import caravan
from caravan._local import LocalRun
from caravan._remote import RemoteRun
from caravan._request import Request
from caravan._wording import Wording

SCORE = {"vehicles": 1, "distance": 2.5, "cost": 2.5, "unserved": 0}
JOB = json.dumps({"elapsed": 1, "share": 0.5, "score": SCORE, "warnings": ["é"], "notes": ["a"]}, ensure_ascii=False)
SERVER_EVENTS = f"event: progress\ndata: {JOB}\n\nevent: end\ndata: {JOB}\n\n".encode()
PROGRAM_EVENTS = "".join(
    json.dumps(event) + "\n"
    for event in (
        {"event": "progress", "score": SCORE},
        {"event": "warning", "text": "a"},
        {"event": "verdict", "faults": ["b"]},
        {"event": "plan", "format": "json", "content": "e30="},
        {"event": "end", "exit": 0},
    )
).encode()


def damage(data, rng):
    start = rng.randrange(len(data))
    return (
        data[:start] + rng.choice([b"", b"1", b"[]", b"null", b'"', b"\n", b"\xff"]) + data[start + rng.randrange(9) :]
    )


def follow_server(data):
    return RemoteRun(Request("solve"), caravan.Server("http://127.0.0.1:1"))._follow(io.BytesIO(data))


def follow_program(data):
    run, process = LocalRun(Request("solve")), mock.MagicMock(stdout=io.BytesIO(data))
    run._wording, process.__exit__.return_value = Wording({}), None
    return run._listen(process)


@pytest.mark.parametrize(("follow", "events"), [(follow_server, SERVER_EVENTS), (follow_program, PROGRAM_EVENTS)])
def test_damaged_events_raise_only_our_errors(follow, events):
    assert follow(events)
    rng, refused = random.Random(1), 0
    for _ in range(500):
        try:
            follow(damage(events, rng))
        except caravan.CaravanError:
            refused += 1
    assert refused > 100
