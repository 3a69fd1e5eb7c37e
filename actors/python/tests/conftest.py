import math
from random import Random

import pytest

from caravan_actor.instance import Instance


@pytest.fixture
def make_instance():
    """Makes seeded instances whose travel is one-way and breaks the triangle inequality."""

    def make(seed, customers=12):
        rng, stops = Random(seed), range(customers + 1)
        opens = [0, *(rng.randint(0, 60) for _ in stops[1:])]
        return Instance(
            objective="fleet",
            geometry="none",
            rounding="exact",
            capacity=12,
            vehicles=0,
            speed=0,
            id=[str(stop) for stop in stops],
            x=[0 for _ in stops],
            y=[0 for _ in stops],
            demand=[stop and rng.randint(1, 4) for stop in stops],
            service=[stop and 3 for stop in stops],
            open=opens,
            close=[math.inf, *(time + 40 for time in opens[1:])],
            distances=[[rng.randint(1, 40) for _ in stops] for _ in stops],
        )

    return make
