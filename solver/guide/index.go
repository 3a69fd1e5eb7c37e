package guide

import (
	"math"
	"math/bits"
)

// A slotSet is a set of the pool's members, a bit for each slot.
type slotSet []uint64

func (s slotSet) add(slot int)      { s[slot/64] |= 1 << (slot % 64) }
func (s slotSet) remove(slot int)   { s[slot/64] &^= 1 << (slot % 64) }
func (s slotSet) has(slot int) bool { return s[slot/64]&(1<<(slot%64)) != 0 }
func (s slotSet) size() int         { return s.shared(s) }

// shared counts the members of both sets.
func (s slotSet) shared(other slotSet) int {
	n := 0
	for i, word := range s {
		n += bits.OnesCount64(word & other[i])
	}
	return n
}

// keep drops the members that other lacks, and reports whether any are left.
func (s slotSet) keep(other slotSet) bool {
	var left uint64
	for i := range s {
		s[i] &= other[i]
		left |= s[i]
	}
	return left != 0
}

// An index numbers the attributes in the pool, and knows which members hold each. A number is used again once nobody
// holds its attribute, so memory follows the pool and not the length of the run.
type index[A comparable] struct {
	ids        map[A]int32
	attributes []A      // by number
	sets       []uint64 // by number, a slotSet of this many words:
	words      int
	unused     []int32
	heldBy     []int // heldBy[k] counts the attributes that exactly k members hold, for k > 0
}

func newIndex[A comparable](slots int) index[A] {
	return index[A]{ids: map[A]int32{}, words: (slots + 63) / 64, heldBy: make([]int, slots+1)}
}

func (x *index[A]) holders(id int32) slotSet { return x.sets[int(id)*x.words:][:x.words] }

// add records that the slot holds the attributes, and returns their numbers, each once.
func (x *index[A]) add(slot int, attributes []A) []int32 {
	ids := make([]int32, 0, len(attributes))
	for _, attribute := range attributes {
		id := x.number(attribute)
		if holders := x.holders(id); !holders.has(slot) {
			before := holders.size()
			x.heldBy[before]--
			x.heldBy[before+1]++
			holders.add(slot)
			ids = append(ids, id)
		}
	}
	return ids
}

func (x *index[A]) number(attribute A) int32 {
	id, known := x.ids[attribute]
	if known {
		return id
	}
	if last := len(x.unused) - 1; last >= 0 {
		id, x.unused = x.unused[last], x.unused[:last]
		x.attributes[id] = attribute
	} else {
		id = int32(len(x.attributes))
		x.attributes = append(x.attributes, attribute)
		x.sets = append(x.sets, make([]uint64, x.words)...)
	}
	x.ids[attribute] = id
	return id
}

func (x *index[A]) remove(slot int, ids []int32) {
	for _, id := range ids {
		holders := x.holders(id)
		holders.remove(slot)
		left := holders.size()
		x.heldBy[left+1]--
		x.heldBy[left]++
		if left == 0 {
			delete(x.ids, x.attributes[id])
			x.unused = append(x.unused, id)
		}
	}
}

func (x *index[A]) entropy(members int) float64 {
	var holdings, overlap float64
	for k := 1; k <= members; k++ {
		held := float64(k * x.heldBy[k])
		holdings += held
		overlap += float64(held * math.Log(float64(k))) // the conversion forbids a fused multiply-add
	}
	if members < 2 || holdings == 0 {
		return 0
	}
	return 1 - overlap/(holdings*math.Log(float64(members)))
}
