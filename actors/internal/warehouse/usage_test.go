package warehouse

import (
	"testing"
	"time"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/subjects"
)

func TestTimeIsUnsearchedWithoutATurnOrWhileAllStandsStill(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.now = time.Second
	d.offer("seed", 0, testbed.Routes(20, 5, nil))
	turn := d.ask("a", subjects.Best).Turn
	d.now += time.Second
	d.report("a", turn, nil)
	d.now += time.Second / 2
	d.ask("a", subjects.Best)
	d.now += 3 * time.Second
	if d.send(Tick, nil); d.Usage().Unsearched != 4500*time.Millisecond {
		t.Errorf("got %+v", d.Usage())
	}
}

func TestAFarTakerGetsALongTurnAndLeavesASmallPlanToTheOthers(t *testing.T) {
	for customers, want := range map[int]struct{ near, far int }{100: {100, 100}, 1000: {100, 300}} {
		d := newDesk(t, testbed.Instance(customers), searching+"parts: {stops: 100, routes: 2}")
		d.offer("seed", 0, testbed.Routes(customers, 5, nil))
		d.ask("near", subjects.Part)
		request := subjects.Request{Actor: "far", Method: "any", Start: subjects.Part, Duration: 5 * time.Second, Far: true}
		far := d.send(Request, subjects.Marshal(request))
		near := d.ask("near", subjects.Part)
		if far.Duration != request.Duration || 5*len(far.Routes) != want.far || 5*len(near.Routes) != want.near {
			t.Errorf("of %d stops, the far taker has %d routes for %v, and the near one %d",
				customers, len(far.Routes), far.Duration, len(near.Routes))
		}
	}
}
