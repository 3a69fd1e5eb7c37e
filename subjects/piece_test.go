package subjects_test

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/subjects"
)

func noise(rng *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return data
}

func TestPiecesFitAndJoinThoughSendersAlternate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		limit := subjects.MinPayload + rng.IntN(70_000)
		messages := [][]byte{noise(rng, limit), noise(rng, limit+1), noise(rng, rng.IntN(5*limit))}
		var queues [][][]byte
		for _, message := range messages {
			queues = append(queues, subjects.Split(message, limit))
		}
		var joiner subjects.Joiner
		for len(slices.Concat(queues...)) > 0 {
			sender := rng.IntN(len(queues))
			if len(queues[sender]) == 0 {
				continue
			}
			next := queues[sender][0]
			queues[sender] = queues[sender][1:]
			got, whole, err := joiner.Add(next)
			last := len(queues[sender]) == 0
			if err != nil || len(next) > limit || whole != last || last && !bytes.Equal(got, messages[sender]) {
				t.Fatalf("a piece of %d bytes under a limit of %d gave %d bytes, %t, %v", len(next), limit, len(got), whole, err)
			}
		}
	}
}

func TestAPieceAfterALostOneIsAnError(t *testing.T) {
	pieces := subjects.Split(make([]byte, 3000), subjects.MinPayload)
	var joiner subjects.Joiner
	_, _, errFirst := joiner.Add(pieces[0])
	if _, whole, err := joiner.Add(pieces[2]); errFirst != nil || whole || err == nil {
		t.Errorf("got %v, then %t and %v", errFirst, whole, err)
	}
}

func TestWhoeverKnowsNoPiecesReadsAnEmptyMessage(t *testing.T) {
	reply, err := subjects.Unmarshal[subjects.Reply](subjects.Split(make([]byte, 3000), subjects.MinPayload)[0])
	if err != nil || !reflect.DeepEqual(reply, subjects.Reply{}) {
		t.Errorf("got %+v, %v", reply, err)
	}
}

func FuzzJoiner(f *testing.F) {
	pieces := subjects.Split(make([]byte, 1500), subjects.MinPayload)
	f.Add(pieces[0], pieces[1])
	f.Add(pieces[1], []byte("\x81\xa5piece\x81\xa4size\xff"))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		var joiner subjects.Joiner
		for _, data := range [][]byte{first, second} {
			if message, whole, err := joiner.Add(data); whole && (err != nil || len(message) > len(first)+len(second)) {
				t.Errorf("got %d bytes, %v", len(message), err)
			}
		}
	})
}
