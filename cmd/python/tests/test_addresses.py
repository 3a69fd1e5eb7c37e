import http.server
import json
import threading

import pytest

import caravan

MILL = {"lat": "52.1", "lon": "5.1", "display_name": "1, Mill Lane", "place_rank": 30}
MILL["address"] = {"house_number": "1", "road": "Mill Lane"}


class Geocoder(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps([MILL] if "Mill" in self.path else []).encode())


@pytest.fixture
def geocoding():
    with http.server.HTTPServer(("127.0.0.1", 0), Geocoder) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield {"geocode": f"http://127.0.0.1:{server.server_port}", "geocode_rate": 1000, "cache": "off"}
        server.shutdown()


def test_rows_are_geocoded_and_no_message_names_a_file(geocoding):
    rows = [{"id": "Depot", "lat": 52, "lon": 5}, {"id": "A", "address": "1 Mill Lane"}]
    plan = caravan.solve(rows, **geocoding)
    assert plan.routes[0].stops[0].lat == 52.1
    with pytest.raises(caravan.InputError, match=r'^stops\[2\]: "2 Moon Road"') as caught:
        caravan.solve([*rows, {"id": "B", "address": "2 Moon Road"}], **geocoding)
    assert not [text for text in (str(caught.value), *plan.notes) if ".rows" in text or "standard input" in text]
