"""The messages against the vectors that the Go code is tested with."""

import base64
import json
import math
from dataclasses import asdict
from pathlib import Path

import msgpack
import pytest

from caravan_actor import wire
from caravan_actor.instance import Instance

VECTORS = Path(__file__).parents[3] / "subjects/testdata/v1"
TYPES = {
    "announcement": wire.Announcement,
    "chunk": wire.Chunk,
    "event": wire.Event,
    "fetch": wire.Fetch,
    "instance": Instance,
    "offer": wire.Offer,
    "reply": wire.Reply,
    "report": wire.Report,
    "request": wire.Request,
}


def packed(name):
    return (VECTORS / f"{name}.msgpack").read_bytes()


def expected(name):
    """The vector's JSON, in which bytes are in base64 and infinity is "inf"."""
    values = json.loads((VECTORS / f"{name}.json").read_text(encoding="utf-8").replace('"inf"', "Infinity"))
    return {key: base64.b64decode(value) if key == "data" else value for key, value in values.items()}


def test_there_is_a_vector_for_every_message():
    assert {path.stem.split("-")[0] for path in VECTORS.glob("*.msgpack")} == TYPES.keys()


@pytest.mark.parametrize("name", sorted(path.stem for path in VECTORS.glob("*.msgpack")))
def test_each_vector_is_read_as_go_wrote_it(name):
    values = expected(name)
    for key, value in asdict(TYPES[name.split("-")[0]].unpack(packed(name))).items():
        assert value == values[key] if key in values else not value, key


@pytest.mark.parametrize("name", ["fetch", "request", "offer", "report"])
def test_what_an_actor_sends_is_the_vector_byte_for_byte(name):
    assert TYPES[name](**expected(name)).pack() == packed(name)


def test_a_piece_is_not_taken_for_an_empty_reply():
    with pytest.raises(ValueError, match="max_payload"):
        wire.Reply.unpack(msgpack.packb({"piece": {"of": 1, "size": 9, "offset": 0, "data": b"x"}}))


@pytest.mark.parametrize("name", ["instance", "instance-alike"])
def test_a_rich_instance_is_not_taken_for_a_plain_one(name):
    with pytest.raises(ValueError, match="no Instance"):
        Instance.unpack((VECTORS.parent / "v2" / f"{name}.msgpack").read_bytes())


def test_travel_follows_the_instance():
    plane, matrix = Instance.unpack(packed("instance")), Instance.unpack(packed("instance-matrix"))
    assert (plane.distance(0, 1), plane.duration(1, 0)) == (3.3, 6.6)
    assert (matrix.distance(0, 1), matrix.distance(1, 0), matrix.duration(0, 1)) == (700, math.inf, 1.25)
    plane.rounding, plane.x, plane.y = "nearest", [0, 1.5], [0, 2]
    assert plane.distance(0, 1) == 3


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"\xc1",
        b"\x81\xa3run",
        b"\xdd\xff\xff\xff\xff",
        msgpack.packb([1]),
        msgpack.packb({"run": "R1"}),
        msgpack.packb({"run": 1, "size": 1, "digest": ""}),
        msgpack.packb({"run": "R1.>", "size": 1, "digest": ""}),
    ],
)
def test_nonsense_is_a_value_error(data):
    with pytest.raises(ValueError):
        wire.Announcement.unpack(data)
