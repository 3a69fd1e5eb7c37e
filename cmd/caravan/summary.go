package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// maxListed is the most unserved stops, or changes to a start, that are listed without --verbose.
const maxListed = 20

// A summary tells of a finished run.
type summary struct {
	*console
	problem  *format.Problem
	result   actors.Result
	verbose  bool
	charges  charges
	fairness string // what it cost, if a second search has told
}

func newSummary(problem *format.Problem, result actors.Result, verbose bool) summary {
	return summary{problem: problem, result: result, verbose: verbose, charges: newCharges(problem, result.Solution)}
}

// deliver writes the plan and its summary, and returns the command's error: the run's own, if it has one.
func (a *app) deliver(all outputs, s summary, runErr error) error {
	a.log.clearStatus()
	files, writeErr := all.write(s.problem, s.result)
	a.lines.plan(s.problem, s.result)
	s.console = a.out
	if all.takeStandardOutput() {
		s.console = a.log
	} else if files == nil && a.lines == nil {
		s.routes()
	}
	if !a.quiet {
		s.print(files)
	} else {
		s.console = a.log
	}
	s.charges.print(s.console, s.verbose)
	s.unserved()
	incomplete := s.result.Score.Unserved > 0 || s.result.Score.Priority >= vrp.LockedPriority
	if writeErr == nil && runErr == nil && incomplete {
		return errIncomplete
	}
	return errors.Join(runErr, writeErr)
}

func (s summary) print(files []string) {
	in := s.problem.Instance
	s.printf("%s\n", s.paint(bold, table.Count(in.Customers(), "stop")+": "+s.charges.totals(s.result.Score)))
	s.printf("  Objective %v%s.\n", in.Objective, rounding(in))
	if hours := s.hours(); hours != "" {
		s.printf("  %s\n", hours)
	}
	for _, remark := range s.charges.remarks() {
		s.printf("  %s\n", remark)
	}
	if s.fairness != "" {
		s.printf("  %s\n", s.fairness)
	}
	for _, note := range s.problem.Notes {
		s.printf("  %s\n", sentence(note))
	}
	s.printf("  %s\n", s.search())
	if dropped := describeDropped(s.result.Dropped, s.verbose); dropped != "" {
		s.printf("  Messages dropped: %s.\n", dropped)
	}
	if faults := describeFaults(s.result.Faults); faults != "" {
		s.printf("  Faults: %s.\n", faults)
	}
	if files != nil {
		s.printf("  Written to %s.\n", strings.Join(files, ", "))
	}
	if s.verbose {
		s.actors()
		s.phases()
	}
}

// rounding names the rule only where it bears on the distance: on a plane, whose published results go by it, or if set.
func rounding(in *vrp.Instance) string {
	if in.Rounding == vrp.Exact && (in.Geometry != vrp.Plane || in.Distances != nil) {
		return ""
	}
	return ", rounding " + in.Rounding.String()
}

// hours says how the drivers spend their time, if its unit is known.
func (s summary) hours() string {
	var duty, driving, waiting float64
	for _, t := range s.charges.timetables {
		duty, driving, waiting = duty+t.Duty, driving+t.Driving, waiting+t.Waiting
	}
	hour, known := s.problem.Hours(1)
	if !known || duty == 0 {
		return ""
	}
	return fmt.Sprintf("On duty for %.1f hours in all, of which %.1f driving and %.1f waiting.",
		duty*hour, driving*hour, waiting*hour)
}

func sentence(clause string) string {
	_, size := utf8.DecodeRuneInString(clause)
	return strings.ToUpper(clause[:size]) + clause[size:] + "."
}

func (s summary) search() string {
	text := fmt.Sprintf("Searched for %.1f s", s.result.Elapsed.Seconds())
	if s.result.Optimal {
		return text + "; no better plan exists."
	}
	const negligible = 300 * time.Millisecond
	if all, wasted := s.result.Elapsed, s.result.Faults.Unsearched; wasted >= min(time.Second, max(all/3, negligible)) {
		text = fmt.Sprintf("Searched for %.1f s of %.1f s", (all - wasted).Seconds(), all.Seconds())
	}
	if improvements := s.result.History.Improvements; len(improvements) > 0 {
		last := improvements[len(improvements)-1]
		text += fmt.Sprintf("; the best plan came at %.1f s, from %s", last.At.Seconds(), last.Actor)
	}
	return text + "."
}

// routes is the plan for whoever named no file.
func (s summary) routes() {
	names := s.problem.VehicleNames(s.result.Solution)
	for r, route := range s.result.Solution.Routes {
		ids := make([]string, len(route))
		for i, stop := range route {
			ids[i] = s.problem.Instance.Stops[stop].ID
		}
		vehicle := ""
		if len(s.problem.Instance.Types) > 0 {
			vehicle = " (" + names[r] + ")"
		}
		s.printf("Route %d%s: %s\n", r+1, vehicle, strings.Join(ids, ", "))
	}
}

// unserved lists the stops that are left out, the optional ones last.
func (s summary) unserved() {
	var required, optional []string
	for _, stop := range s.problem.Unserved(s.result.Solution) {
		line := fmt.Sprintf("%q: %s", stop.ID, stop.Reason)
		if stop.Cause.Proved() {
			line += " (proved)"
		}
		if s.problem.Instance.Stops[stop.Stop].Optional() {
			optional = append(optional, line)
		} else {
			required = append(required, line)
		}
	}
	if required != nil {
		s.printf("%s\n", s.paint(yellow, table.Count(len(required), "stop")+" left unserved:"))
		s.list(required, s.verbose)
	}
	if optional != nil {
		s.printf("%s left out:\n", table.Count(len(optional), "optional stop"))
		s.list(optional, s.verbose)
	}
}

func (c *console) list(lines []string, all bool) {
	for i, line := range lines {
		if i == maxListed && !all {
			c.printf("  and %d more, which --verbose lists\n", len(lines)-i)
			return
		}
		c.printf("  %s\n", line)
	}
}

func (s summary) actors() {
	t := table.Table{{"Actor", "Turns", "Sent", "Kept", "New bests"}}
	for _, c := range s.result.Actors {
		t = append(t, row(c.Actor, c.Turns, c.Sent, c.Kept, c.Bests))
	}
	s.table(t)
}

func (s summary) phases() {
	t := table.Table{{"Phase", "Patterns sent", "None found", "Shortest", "Mean", "Longest", "Arcs given up"}}
	for i, p := range s.result.Phases {
		mean := (p.Arcs + p.Patterns/2) / max(1, p.Patterns)
		t = append(t, row(strconv.Itoa(i+1), p.Patterns, p.Empty, p.Shortest, mean, p.Longest, p.GivenUp))
	}
	s.table(t)
}

func (s summary) table(t table.Table) {
	if len(t) > 1 {
		s.printf("\n%s", t.Text())
	}
}

func row(name string, figures ...int) []string {
	cells := []string{name}
	for _, figure := range figures {
		cells = append(cells, strconv.Itoa(figure))
	}
	return cells
}

// totals is how every command words a score.
func totals(s vrp.Score, problem *format.Problem) string {
	text := fmt.Sprintf("%s, distance %.2f %s", table.Count(s.Vehicles, "vehicle"), s.Distance, problem.DistanceUnit)
	text = strings.TrimSpace(text)
	if in := problem.Instance; in.Objective == vrp.Cost || s.Cost > 0 && in.Priced() {
		text += fmt.Sprintf(", cost %.2f", s.Cost)
	}
	if s.Unserved > 0 {
		text += fmt.Sprintf(", %d unserved", s.Unserved)
	}
	if locked := s.Priority / vrp.LockedPriority; locked > 0 {
		text += fmt.Sprintf(", %s left out", table.Count(locked, "locked stop"))
	}
	if priority := s.Priority % vrp.LockedPriority; priority > 0 {
		text += fmt.Sprintf(", priority %d left out", priority)
	}
	return text
}
