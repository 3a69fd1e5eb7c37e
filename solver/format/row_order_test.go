package format_test

import (
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const inRowOrder = "Row order (s),1,2,3\n1,0,60,120\n2,180,0,240\n3,300,360,0"

func TestATableInRowOrderFollowsTheFileAndNotTheIDs(t *testing.T) {
	p := readWith(t, "id,type\n3,\n1,depot\n2,\n", format.Options{Durations: tempFile(t, inRowOrder)})
	equal(t, "minutes", p.Instance.Durations, vrp.Matrix{{0, 3, 4}, {1, 0, 2}, {6, 5, 0}})
}

func TestADepotWithoutARowComesFirstInRowOrder(t *testing.T) {
	p := readWith(t, "id,x,y\nA,1,1\nB,2,2\n", format.Options{Depot: "0,0", Durations: tempFile(t, inRowOrder)})
	equal(t, "minutes", p.Instance.Durations, vrp.Matrix{{0, 1, 2}, {3, 0, 4}, {5, 6, 0}})
}

func TestATableInRowOrderMustFitTheStops(t *testing.T) {
	for stops, want := range map[string]string{
		"id,x,y\nD,0,0\nA,1,1\n": "table:1: the table is for 3 places, but the stops and depots are 2",
		`{"depot": {"x": 0, "y": 0}, "stops": [{"x": 1, "y": 1}, {"x": 2, "y": 2}]}`: "not one to a row",
	} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(stops), format.Options{Durations: tempFile(t, inRowOrder)})
		isInputError(t, err, want)
	}
}
