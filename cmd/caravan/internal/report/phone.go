package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

//go:embed phone.html
var phoneText string

var phonePage = template.Must(template.New("phone").Parse(phoneText))

// A phoneSheet is one driver's day.
type phoneSheet struct {
	Name, Summary string
	Faults        []string
	Cards         []card
}

// A card is a visit or a pause.
type card struct {
	Number      int // of a customer on its route
	Time, Title string
	Lines       []string
	Place       string // as "latitude,longitude", if it has those
}

// WritePhone writes a page without scripts for a driver's phone, with links that open navigation. It has the route of
// one vehicle, or of all if none is named. The solution must be one that can be driven.
func WritePhone(w io.Writer, p *format.Problem, s vrp.Solution, vehicle string) error {
	d, plan := NewDay(p), NewPlan(p, s)
	var sheets []phoneSheet
	for r, route := range plan.Routes {
		if vehicle == "" || vehicle == route.Vehicle {
			sheets = append(sheets, newPhoneSheet(&d, &plan, r))
		}
	}
	return phonePage.Execute(w, map[string]any{"Name": d.Name, "Sheets": sheets})
}

func newPhoneSheet(d *Day, plan *Plan, index int) phoneSheet {
	r, served := &plan.Routes[index], 0
	sheet := phoneSheet{Name: r.Name}
	sheet.Summary = fmt.Sprintf("%s to %s, %s, %s %s", r.Clocks[0].Departure, r.Clocks[len(r.Clocks)-1].Start,
		table.Count(r.Customers(), "stop"), strconv.FormatFloat(r.Distance, 'f', 1, 64), d.DistanceUnit)
	for _, b := range plan.Breaches {
		if b.Route == index {
			sheet.Faults = append(sheet.Faults, b.Words)
		}
	}
	for i, visit := range r.Visits {
		for k, taken := range r.Pauses {
			if words := r.Breaks[k]; taken.Before == i {
				sheet.Cards = append(sheet.Cards, card{Time: words.Start, Title: words.Kind + ", " + words.Length})
			}
		}
		if visit.Stop == vrp.Nowhere {
			continue
		}
		c := newCard(d, r, i)
		if !d.Stops[visit.Stop].Depot {
			served++
			c.Number = served
		}
		sheet.Cards = append(sheet.Cards, c)
	}
	return sheet
}

func newCard(d *Day, r *route, i int) card {
	s := &d.Stops[r.Visits[i].Stop]
	c := card{Time: r.Clocks[i].Start, Title: s.ID}
	if d.Geometry == vrp.Sphere {
		c.Place = strconv.FormatFloat(s.Y, 'f', 6, 64) + "," + strconv.FormatFloat(s.X, 'f', 6, 64)
	}
	switch {
	case i == 0:
		return card{Time: r.Clocks[0].Departure, Title: "Leave " + s.ID, Place: c.Place}
	case r.Visits[i].Reload:
		c.Title = "Reload at " + s.ID
	case s.Depot:
		c.Title = "End at " + s.ID
	default:
		c.Lines = tasks(d, s, r.Clocks[i])
	}
	for k, value := range s.Extra {
		if value != "" {
			c.Lines = append(c.Lines, d.Columns[k]+": "+value)
		}
	}
	return c
}

func tasks(d *Day, s *stop, times clock) (lines []string) {
	add := func(label, words string) {
		if words != "" {
			lines = append(lines, label+" "+words)
		}
	}
	add("Deliver", loadWords(d, s.Deliveries))
	add("Pick up", loadWords(d, s.Pickups))
	if end := s.Shipment; end != nil && end.Pickup {
		add("A shipment for", d.Stops[end.Other].ID)
	} else if end != nil {
		add("A shipment from", d.Stops[end.Other].ID)
	}
	spans := convert(s.Windows, func(_ int, w window) string { return w.Words })
	add("Open", strings.Join(slices.DeleteFunc(spans, func(words string) bool { return words == "" }), ", "))
	add("Wait", times.Wait)
	add("Late by", times.Late)
	return lines
}

func loadWords(d *Day, amounts []float64) string {
	var words []string
	for kind, amount := range amounts {
		if text := strconv.FormatFloat(amount, 'f', -1, 64); amount > 0 && len(d.Loads) > 1 {
			words = append(words, d.Loads[kind]+" "+text)
		} else if amount > 0 {
			words = append(words, text)
		}
	}
	return strings.Join(words, ", ")
}
