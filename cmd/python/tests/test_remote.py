import contextlib
import http.client
import http.server
import json
import random
import subprocess
import threading

import numpy as np
import pandas as pd
import pytest

import caravan
from caravan._http import read_events

TOKEN = "a-token-for-these-tests"


@pytest.fixture(scope="module")
def url(built, tmp_path_factory):
    store = tmp_path_factory.mktemp("store")
    command = [built, "serve", "--http", "127.0.0.1:0", "--store", store, "--http-token", TOKEN, "--threads", "1"]
    with subprocess.Popen([*command, "--max-body", "1"], stderr=subprocess.PIPE) as process:
        try:
            url = next(line["url"] for line in map(json.loads, process.stderr) if line["msg"] == "listening")
            drain = threading.Thread(target=process.stderr.read)
            drain.start()
            yield url
        finally:
            process.terminate()
        drain.join()


@pytest.fixture
def server(url):
    return caravan.Server(url, TOKEN)


@contextlib.contextmanager
def unreliable(url, mishaps):
    """Stands before the real server. Each request meets the next mishap of its kind, if one is left."""
    requests = []

    class Proxy(http.server.BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            kind = "events" if self.path.endswith("/events") else self.command
            mishap = mishaps[kind].pop(0) if mishaps.get(kind) else None
            if isinstance(mishap, int):
                return self.answer(mishap, b"<p>Not now", {"Retry-After": "1", "Location": url})
            with contextlib.closing(http.client.HTTPConnection(url.removeprefix("http://"))) as upstream:
                upstream.request(self.command, self.path, body, dict(self.headers) | {"Host": upstream.host})
                answer = upstream.getresponse()
                content = answer.read()
            requests.append((kind, content))
            return None if mishap == "lost" else self.answer(answer.status, content[: 20 if mishap else None], {})

        def answer(self, status, content, headers):
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = relay  # noqa: N815

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_port}", requests
        finally:
            proxy.shutdown()


def test_a_server_gives_the_same_plan_and_the_same_files(server, stops):
    day = {"fleet": [{"id": "Van", "capacity": 9, "profile": "van"}], "column": {"demand": "demand"}}
    day["durations"] = {"van": np.arange(16).reshape(4, 4) ** 3 % 17}
    here, there = caravan.solve(stops, **day), caravan.solve(stops, **day, server=server)
    assert there == here
    assert there.to_bytes("csv") == here.to_bytes("csv")
    assert "srcdoc" in there._repr_html_()
    with pytest.raises(caravan.InputError, match="latitude"):
        there.to_bytes("geojson")


def test_a_server_checks_a_plan(server, stops):
    plan = caravan.solve(stops, capacity=9)
    checked = caravan.check(stops, plan, capacity=9, server=server).plan
    assert (checked, checked.to_bytes("sol")) == (plan, plan.to_bytes("sol"))
    frame = plan.to_frame()
    faults = caravan.check(stops, frame, capacity=5, server=server).faults
    assert faults == caravan.check(stops, frame, capacity=5).faults != ()


def test_a_servers_errors_and_warnings_speak_of_rows(server, stops):
    stops[0]["demand"] = 1
    with pytest.warns(caravan.CaravanWarning, match=r"^stops\[0\]: ") as caught:
        caravan.solve(stops, capacity=9, server=server)
    assert len(caught) == 1
    stops[2]["x"] = "far"
    with pytest.raises(caravan.InputError, match=r"^stops.loc\[2\]: .*far") as error:
        caravan.solve(pd.DataFrame(stops), server=server)
    assert [(fault.source, fault.row) for fault in error.value.faults] == [("stops", 2)]


def test_what_a_server_does_not_take_is_refused(server, stops):
    with pytest.raises(caravan.InputError, match="osrm"):
        caravan.solve(stops, osrm=server.url, server=server)
    with pytest.raises(caravan.InputError, match="limit"):
        caravan.solve([{"id": i, "note": "x" * 1000} for i in range(20_000)], server=server)


def test_the_token_is_needed_and_never_shown(url, stops, monkeypatch):
    wrong = caravan.Server(url, "a-wrong-secret")
    with pytest.raises(caravan.ServerError) as caught:
        caravan.solve(stops, server=wrong)
    assert caught.value.status == 401
    assert "secret" not in f"{caught.value} {wrong}"
    monkeypatch.setenv("CARAVAN_TOKEN", TOKEN + "\n")
    assert caravan.solve(stops, capacity=9, server=url).cost == 40


def test_an_interrupt_cancels_the_job_and_keeps_its_plan(server, example):
    seen = []

    def progress(p):
        if p.best:
            seen.append(p.best)
            raise KeyboardInterrupt

    with pytest.warns(caravan.CaravanWarning, match="interrupted"):
        plan = caravan.solve(*example, time=600, server=server, progress=progress)
    assert plan.interrupted
    assert plan.cost <= seen[0].cost + 0.01


def test_a_full_queue_a_lost_answer_and_a_broken_stream_make_one_job(url, stops):
    with (
        unreliable(url, {"POST": [429, "lost"], "events": ["cut"]}) as (proxy, requests),
        pytest.warns(caravan.CaravanWarning, match="429.*trying again"),
    ):
        assert caravan.solve(stops, capacity=9, server=caravan.Server(proxy, TOKEN)).cost == 40
    assert [kind for kind, _ in requests] == ["POST", "POST", "events", "events", "GET"]
    assert json.loads(requests[0][1])["id"] == json.loads(requests[1][1])["id"]


@pytest.mark.parametrize("status", [302, 429])
def test_a_redirect_is_not_followed_and_a_long_wait_not_begun(url, stops, status):
    with unreliable(url, {"POST": [status]}) as (proxy, requests), pytest.raises(caravan.ServerError) as caught:
        caravan.solve(stops, server=caravan.Server(proxy, TOKEN, patience=0.9))
    assert (caught.value.status, requests) == (status, [])


def test_a_stream_that_is_cut_anywhere_gives_only_whole_events():
    rng = random.Random(1)
    events = [(rng.choice(["progress", "end"]), {"text": rng.choice(["a: b", "\n\n", "data:"])}) for _ in range(5)]
    stream = "".join(f": hello\n\nevent: {name}\r\ndata: {json.dumps(data)}\n\n" for name, data in events).encode()
    for cut in range(len(stream) + 1):
        assert list(read_events(stream[:cut].splitlines(keepends=True))) == events[: stream[:cut].count(b"}\n\n")]
