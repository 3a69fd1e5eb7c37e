package main

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func terminal(width int) (*console, *strings.Builder) {
	screen := new(strings.Builder)
	return &console{w: screen, width: func() int { return width }, colour: true}, screen
}

func TestATerminalShowsTimeLeftPhaseAndTheBestPlan(t *testing.T) {
	log, screen := terminal(80)
	show := (&app{log: log}).progress(&format.Problem{Instance: &vrp.Instance{}, DistanceUnit: "km"}, 20*time.Second)
	show(actors.Progress{
		Elapsed: 5 * time.Second, Share: 0.25, Phase: 2, Best: vrp.Score{Vehicles: 7, Distance: 812.5}, Actor: "tabu/1",
	})
	if want := "██░░░░░░ 15s left, phase 2: 7 vehicles, distance 812.50 km (tabu/1)"; screen.String() != want {
		t.Errorf("got  %q\nwant %q", screen, want)
	}
}

func TestTheStatusLineFitsAndStaysBelowOtherLines(t *testing.T) {
	c, screen := terminal(6)
	c.setStatus("searching")
	c.printf("%s\n", "note")
	c.clearStatus()
	if want := "searc\r\x1b[Knote\nsearc\r\x1b[K"; screen.String() != want {
		t.Errorf("got  %q\nwant %q", screen, want)
	}
}

func TestUsersTextCannotDriveATerminal(t *testing.T) {
	c, screen := terminal(80)
	c.printf("%s %v %s", "a\x1b[2J", errors.New("b\r\u009b"), c.paint(bold, "c\a"))
	if want := "a\ufffd[2J b\ufffd\ufffd \x1b[1mc\ufffd\x1b[0m"; screen.String() != want {
		t.Errorf("got  %q\nwant %q", screen, want)
	}
}
