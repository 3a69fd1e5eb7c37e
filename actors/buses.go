package actors

import (
	"slices"

	"github.com/caravan/caravan/actors/internal/bus"
)

// buses are the ways by which a run or a replay talks. Either may be nil.
type buses struct {
	inner *bus.Bus // through an embedded server
	outer *bus.Bus // through servers elsewhere
}

func (bs buses) each() []*bus.Bus {
	return slices.DeleteFunc([]*bus.Bus{bs.outer, bs.inner}, func(b *bus.Bus) bool { return b == nil })
}

func (bs buses) refusal() error {
	for _, b := range bs.each() {
		if err := b.Refusal(); err != nil {
			return classify(err)
		}
	}
	return nil
}

func (bs buses) count(f *Faults) {
	for _, b := range bs.each() {
		tally := b.Tally()
		f.Disconnects += tally.Disconnects
		f.Reconnects += tally.Reconnects
		f.Offline += tally.Offline
		f.SlowConsumers += tally.SlowConsumers
		f.LostMessages += tally.Lost
	}
}

func (bs buses) close() {
	for _, b := range bs.each() {
		b.Close()
	}
}
