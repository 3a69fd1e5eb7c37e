package plan

import (
	"fmt"
	"slices"
)

// forbidden is the price of a customer on a vehicle that lacks its skills, or of another such breach.
// No detour and no fixed cost comes near it, so a search that bends other rules never bends these.
const forbidden = 1 << (lumpBits + 2)

// A skillTable knows which types may serve each stop. Its zero value allows all.
type skillTable struct {
	sets   []int    // by type: equal for types that may serve the same stops
	words  int      // in a row of barred
	barred []uint64 // by stop, a bit for each type
}

func newSkillTable(s *Space) (table skillTable) {
	table.words = (len(s.Types) + 63) / 64
	holders, firsts := map[string][]uint64{}, map[string]int{}
	for t := range s.Types {
		skills := s.Types[t].model.Skills
		for _, skill := range skills {
			if holders[skill] == nil {
				holders[skill] = make([]uint64, table.words)
			}
			holders[skill][t/64] |= 1 << (t % 64)
		}
		key := fmt.Sprintf("%q", slices.Sorted(slices.Values(skills)))
		if _, known := firsts[key]; !known {
			firsts[key] = t
		}
		table.sets = append(table.sets, firsts[key])
	}
	for c := 1; c <= s.customers; c++ {
		for _, skill := range s.Instance.Stops[c].Skills() {
			table.bar(c, len(s.Stops), holders[skill])
		}
	}
	table.lock(s)
	return table
}

// bar keeps from a stop every type that is not among the holders of a skill, of whom there may be none.
func (table *skillTable) bar(c, stops int, holders []uint64) {
	if table.barred == nil {
		table.barred = make([]uint64, stops*table.words)
	}
	for word := range table.words {
		lacking := ^uint64(0)
		if holders != nil {
			lacking = ^holders[word]
		}
		table.barred[c*table.words+word] |= lacking
	}
}

// lacks returns 1 if the type may not serve the stop, and otherwise 0.
func (table *skillTable) lacks(t int, c int32) int64 {
	return int64(table.barred[int(c)*table.words+t>>6] >> (t & 63) & 1)
}

func (table *skillTable) setOf(t int) int {
	if table.barred == nil {
		return 0
	}
	return table.sets[t]
}

// Skilled reports whether a type of vehicle has the skills for a customer.
func (s *Space) Skilled(t int, c int32) bool {
	return s.skills.barred == nil || s.skills.lacks(t, c) == 0
}

// A skillRule counts the customers that a route's vehicle may not serve.
type skillRule struct {
	*skillTable
	before, after []int64 // by stop; a depot's are zero
}

func newSkillRule(s *Space) rule {
	if s.skills = newSkillTable(s); s.skills.barred == nil {
		return nil
	}
	return &skillRule{skillTable: &s.skills}
}

func (k skillRule) fork() rule {
	k.before, k.after = make([]int64, len(k.barred)/k.words), make([]int64, len(k.barred)/k.words)
	return &k
}

func (k *skillRule) refresh(v *Vehicle, visits []Visit, head, tail int) {
	for i, sum := head+1, k.before[visits[head].Stop]; i < len(visits)-1; i++ {
		sum += k.lacks(v.index, visits[i].Stop)
		k.before[visits[i].Stop] = sum
	}
	for i, sum := tail-1, k.after[visits[tail].Stop]; i > 0; i-- {
		sum += k.lacks(v.index, visits[i].Stop)
		k.after[visits[i].Stop] = sum
	}
}

func (k *skillRule) amend(d *draft, cost Cost) Cost {
	count := k.before[d.last()] + k.after[d.next()]
	for _, c := range d.middle {
		count += k.lacks(d.vehicle.index, c)
	}
	return d.forbid(cost, count)
}
