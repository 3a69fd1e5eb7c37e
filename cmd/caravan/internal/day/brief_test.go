package day

import (
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/vrp"
)

func TestOnlyASmallDayWithLittleTimeGetsTheBriefSearch(t *testing.T) {
	gets := func(stops int, length time.Duration) bool {
		return VROOMSearch(&vrp.Instance{Stops: make([]vrp.Stop, stops)}, length, 2, vrp.Solution{}).Config != nil
	}
	if !gets(26, 20*time.Millisecond) || gets(26, time.Second) || gets(500, 20*time.Millisecond) {
		t.Error("the wrong days get it")
	}
}

func TestASearchThatHardlyRanIsRepeatedFromItsPlanAndThenSaysSo(t *testing.T) {
	for starved, want := range map[int][2]int{0: {1, 0}, 2: {3, 0}, 9: {4, 1}} {
		result, err := Insist(t.Context(), vrp.Solution{}, func(start vrp.Solution) (actors.Result, error) {
			result := actors.Result{Elapsed: time.Second, Solution: vrp.Solution{Routes: append(start.Routes, nil)}}
			if len(start.Routes) < starved {
				result.Faults.Unsearched = time.Second
			}
			return result, nil
		})
		if got := [2]int{len(result.Solution.Routes), len(result.Warnings)}; got != want || err != nil {
			t.Errorf("starved %d times, the searches and warnings are %v, want %v (%v)", starved, got, want, err)
		}
	}
}
