package valhalla

import (
	"net/http"
	"testing"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

func FuzzReply(f *testing.F) {
	f.Add([]byte(`{"sources_to_targets": [[{"time": 0, "distance": 0}, {"time": null, "distance": null}]]}`))
	f.Add([]byte(`[{"edges": [{"correlated_lon": 5, "correlated_lat": 50}]}, {"edges": null}]`))
	f.Add([]byte(`{"error_code": 154, "error": "Path distance exceeds the max distance limit"}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		var table matrix
		if decode(router.Reply{Status: http.StatusOK, Body: body}, &table) == nil {
			if legs, err := table.legs(1, 2); err == nil && len(legs) != 2 {
				t.Errorf("the table has %d legs", len(legs))
			}
		}
		var found located
		if decode(router.Reply{Status: http.StatusOK, Body: body}, &found) == nil {
			if snaps, err := found.snaps(make([]router.Point, 2)); err == nil && !(snaps[1].Metres >= 0) {
				t.Errorf("a place is %v m from its road", snaps[1].Metres)
			}
		}
		if decode(router.Reply{Status: http.StatusBadRequest, Body: body}, &table) == nil {
			t.Error("a refusal is taken for an answer")
		}
	})
}
