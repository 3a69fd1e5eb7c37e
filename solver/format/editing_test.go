package format_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func editedPlan(t *testing.T, p *format.Problem, content string) *format.Plan {
	t.Helper()
	plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// street has stops on a line, and three vans that carry two each.
func street(t *testing.T) *format.Problem {
	t.Helper()
	const stops = "id,x,y,demand,close\nhome,0,0,0,\na,1,0,1,\nb,2,0,1,\nc,3,0,1,\nd,4,0,1,\nfar,50,0,1,10\n"
	p, err := format.Read(t.Context(), "street.csv", strings.NewReader(stops), format.Options{
		Fleet: "vans.csv", Files: fstest.MapFS{"vans.csv": {Data: []byte("id,count,capacity\nVan,3,2\n")}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPlacementsSayWhatEachVehicleWouldAddOrBreak(t *testing.T) {
	plan := editedPlan(t, street(t), "vehicle,id\nVan 1,a\nVan 1,b\nVan 3,d\n")
	found, err := plan.Placements(t.Context(), "c", "")
	var got []string
	for _, way := range found.Ways {
		got = append(got, way.Vehicle+" adds "+strconv.FormatFloat(way.Cost, 'g', -1, 64)+strings.Join(way.Faults, ""))
	}
	if err != nil || len(got) != 3 || got[0] != "Van 3 adds 0" || got[1] != "Van 2 adds 6" ||
		!strings.HasPrefix(got[2], "Van 1 adds 2") || !strings.Contains(got[2], "capacity") {
		t.Errorf("got %q and the error %v", got, err)
	}
	found, err = plan.Placements(t.Context(), "far", "Van 2")
	if err != nil || found.Reason == "" || len(found.Ways) != 1 || len(found.Ways[0].Faults) != 1 ||
		found.Ways[0].Visit.Arrival != 50 {
		t.Errorf("got %+v and the error %v", found, err)
	}
	for _, wrong := range [][2]string{{"home", ""}, {"e", ""}, {"c", "Van 4"}} {
		if _, err := plan.Placements(t.Context(), wrong[0], wrong[1]); err == nil {
			t.Errorf("%q has placements", wrong)
		}
	}
}

func TestALockedRouteStaysThoughItBreaksARule(t *testing.T) {
	plan := editedPlan(t, street(t), "vehicle,id\nVan 3,c\nVan 3,a\nVan 3,b\nVan 2,far\n")
	held, err := plan.Hold([]string{"far"}, []string{"Van 3"})
	if err != nil {
		t.Fatal(err)
	}
	rest, _ := solver.Repair(solver.NewProblem(held.Problem.Instance), held.Start)
	p, s := held.Finish(rest)
	warnings := strings.Join(p.Warnings, "\n")
	if !slices.Equal(s.Routes[0], []int{3, 1, 2}) || p.VehicleNames(s)[0] != "Van 3" || len(s.Routes) != 2 ||
		!strings.Contains(warnings, "capacity") || !strings.Contains(warnings, `"far" is locked to "Van 2"`) {
		t.Errorf("got %v on %q, with the warnings %s", s, p.VehicleNames(s), warnings)
	}
	if err := format.Write(new(bytes.Buffer), format.XLSX, p, s); err != nil {
		t.Error(err)
	}
	for _, wrong := range [][2][]string{{{"d"}, nil}, {{"home"}, nil}, {nil, {"Van 1"}}} {
		if _, err := plan.Hold(wrong[0], wrong[1]); err == nil {
			t.Errorf("%q can be locked", wrong)
		}
	}
}

// randomPlans yields a feasible plan of each of some days, with any mix of rules.
func randomPlans(t *testing.T, try func(*format.Problem, vrp.Solution, *format.Plan, *rand.Rand)) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 17))
		draw := []func(*rand.Rand, int) *vrp.Instance{testday.Random, testday.RandomTied}[seed%2]
		p := &format.Problem{Instance: draw(rng, 14)}
		for i := range p.Instance.Stops {
			p.Instance.Stops[i].ID = "s" + strconv.Itoa(i)
		}
		s, _ := solver.Repair(solver.NewProblem(p.Instance), vrp.Solution{})
		var file bytes.Buffer
		if s = s.Compact(); len(s.Routes) == 0 {
			continue
		} else if err := format.Write(&file, format.JSON, p, s); err != nil {
			t.Fatal(seed, err)
		}
		if try(p, s, editedPlan(t, p, file.String()), rng); t.Failed() {
			t.Fatalf("with the seed %d", seed)
		}
	}
}

func TestAServedStopHasAPlacementAsGoodAsItsOwn(t *testing.T) {
	randomPlans(t, func(p *format.Problem, s vrp.Solution, plan *format.Plan, rng *rand.Rand) {
		r := rng.IntN(len(s.Routes))
		stop, vehicle := s.Routes[r][0], p.VehicleNames(s)[r]
		found, err := plan.Placements(t.Context(), p.Instance.Stops[stop].ID, vehicle)
		if err != nil || len(found.Moves) > 2 || slices.ContainsFunc(s.Routes[r], p.Instance.IsDepot) {
			if err != nil {
				t.Error(err)
			}
			return
		}
		before, _ := p.Check(s)
		s.Routes[r] = found.Ways[0].Route
		after, violations := p.Check(s)
		after.Cost, after.Distance = after.Cost-1e-6, after.Distance-1e-6
		if len(violations)+len(found.Ways[0].Faults) > 0 || math.IsNaN(found.Ways[0].Cost) ||
			p.Instance.Objective == vrp.Cost && after.Cost > before.Cost ||
			p.Instance.Objective != vrp.Cost && after.Distance > before.Distance {
			t.Errorf("after %+v comes %+v, which breaks %v", before, after, violations)
		}
	})
}

func TestLocksAreKeptWhenTheRestIsPlannedAfresh(t *testing.T) {
	tried := 0
	randomPlans(t, func(p *format.Problem, s vrp.Solution, plan *format.Plan, rng *rand.Rand) {
		names, order := p.VehicleNames(s), rng.Perm(len(s.Routes))
		stop, frozen := s.Routes[order[0]][0], order[1:min(2, len(order))]
		var vehicles []string
		for _, r := range frozen {
			vehicles = append(vehicles, names[r])
		}
		held, err := plan.Hold([]string{p.Instance.Stops[stop].ID}, vehicles)
		if err != nil {
			t.Error(err)
			return
		}
		if _, violations := vrp.Check(held.Problem.Instance, held.Start); len(violations) > 0 {
			t.Errorf("the start breaks %v", violations)
		}
		afresh, _ := solver.Repair(solver.NewProblem(held.Problem.Instance), vrp.Solution{})
		named, whole := held.Finish(afresh)
		routes := map[string][]int{}
		for r, name := range named.VehicleNames(whole) {
			routes[name] = whole.Routes[r]
		}
		_, violations := named.Check(whole)
		kept := slices.Contains(routes[names[order[0]]], stop) || len(named.Warnings) > 0
		if tried += len(frozen); len(violations) > 0 || len(routes) != len(whole.Routes) || !kept ||
			len(frozen) > 0 && !slices.Equal(routes[vehicles[0]], s.Routes[frozen[0]]) {
			t.Errorf("%v on %q becomes %v, which breaks %v", s, names, routes, violations)
		}
	})
	if tried < 50 {
		t.Errorf("only %d days had a route to lock", tried)
	}
}
