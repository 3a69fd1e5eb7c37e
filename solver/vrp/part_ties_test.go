package vrp_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// inWhole returns a part's route in the numbers of the whole.
func inWhole(in, part *vrp.Instance, route []int) (renumbered []int) {
	for _, stop := range route {
		id := part.Stops[stop].ID
		renumbered = append(renumbered, slices.IndexFunc(in.Stops, func(s vrp.Stop) bool { return s.ID == id }))
	}
	return renumbered
}

func TestAPartTakesTheRoutesThatTheWholeDoesAtTheSamePrice(t *testing.T) {
	taken := 0
	for seed := range 2000 {
		in, rng := tiedDay(seed, 10)
		s := tiedPlan(in, rng)
		// The part has the plan's first route, some idle vehicles, and some customers whom the plan leaves out.
		vehicles, customers := make([]int, len(in.Fleet())), in.Unserved(s)
		rng.Shuffle(len(customers), func(i, j int) { customers[i], customers[j] = customers[j], customers[i] })
		customers = customers[:len(customers)*2/3]
		for v := range vehicles {
			if len(s.Routes) > 0 && v == s.Type(0) {
				vehicles[v], customers = 1, append(customers, slices.DeleteFunc(slices.Clone(s.Routes[0]), in.IsDepot)...)
			} else if !slices.Contains(s.Types, v) {
				vehicles[v] = rng.IntN(2)
			}
		}
		if len(customers) == 0 || !slices.Contains(vehicles, 1) {
			continue
		}
		for v, whole := range in.Fleet() { // what one vehicle of several cannot keep would be a contradiction
			vehicles[v] *= min(whole.Count, 2)
		}
		customers = withGroups(in, customers)
		part, types := in.Part(customers, vehicles)
		taken += agreeOnRoutes(t, seed, in, part, types)
		all := make([]int, len(vehicles))
		for v := range all {
			all[v] = v
		}
		taken += agreeOnRoutes(t, seed, in, in.Subset(customers), all)
		if fresh, _ := tiedDay(seed, 10); !reflect.DeepEqual(in, fresh) {
			t.Fatalf("seed %d: the whole has changed", seed)
		}
	}
	if taken < 2000 {
		t.Errorf("only %d routes were feasible", taken)
	}
}

func withGroups(in *vrp.Instance, customers []int) []int {
	for _, group := range in.OneOf {
		lacking := slices.DeleteFunc(slices.Clone(group), func(stop int) bool { return slices.Contains(customers, stop) })
		if len(lacking) < len(group) {
			customers = append(customers, lacking...)
		}
	}
	return customers
}

// hasHead reports whether a part has all of a type's head, and the deliveries of its pickups.
func hasHead(in, part *vrp.Instance, t int) bool {
	lacks := func(stop int) bool {
		return !slices.ContainsFunc(part.Stops, func(s vrp.Stop) bool { return s.ID == in.Stops[stop].ID })
	}
	return !slices.ContainsFunc(in.Head(t), func(stop int) bool {
		s := in.Ties()[stop].Shipment
		return lacks(stop) || s != nil && lacks(s.Delivery)
	})
}

// agreeOnRoutes grows routes in a part, and returns how many were feasible.
func agreeOnRoutes(t *testing.T, seed int, in, part *vrp.Instance, types []int) (taken int) {
	t.Helper()
	if err := part.Validate(); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	_, rng := tiedDay(seed, 0)
	small, whole := vrp.NewRouteChecker(part), vrp.NewRouteChecker(in)
	growRoutes(part, rng, 8, func(v int, route []int) bool {
		if !hasHead(in, part, types[v]) {
			return false
		}
		got, feasible := small.Try(v, route)
		want, allowed := whole.Try(types[v], inWhole(in, part, route))
		if feasible != allowed || feasible && !alike(got.Cost, want.Cost) {
			t.Fatalf("seed %d: %v on type %d is %t at %g in the part, and %t at %g in the whole",
				seed, inWhole(in, part, route), types[v], feasible, got.Cost, allowed, want.Cost)
		}
		if feasible {
			taken++
		}
		return feasible
	})
	return taken
}
