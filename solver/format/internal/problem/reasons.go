package problem

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// An Unserved is a stop that a plan leaves out, and why.
type Unserved struct {
	Stop   int // index in the instance
	ID     string
	Cause  vrp.Cause
	Reason string // in the user's clock, with its numbers and without the id
}

// Unserved explains each stop that a solution leaves out.
func (p *Problem) Unserved(s vrp.Solution) []Unserved {
	if p.Replanned.is(s) {
		return p.Replanned.Unserved
	}
	var unserved []Unserved
	for _, o := range p.Instance.Explain(s) {
		unserved = append(unserved, Unserved{Stop: o.Stop, ID: p.ID(o.Stop), Cause: o.Cause, Reason: p.Reason(o)})
	}
	return unserved
}

// Reason words why a stop is left out. What is proved is stated flatly; the rest speaks of the search or of this plan.
func (p *Problem) Reason(o vrp.Omission) string {
	reason := p.furtherReason(o)
	if reason == "" {
		reason = p.plainReason(o)
	}
	if company := p.company(o); company != "" {
		reason += " (" + company + ")"
	}
	return reason
}

func (p *Problem) plainReason(o vrp.Omission) string {
	depot := "the depot"
	if p.Instance.ExtraDepots > 0 {
		depot = "a depot"
	}
	value, limit := p.formatTimes(o.Value, o.Limit)
	switch o.Cause {
	case vrp.NoSkill:
		return p.noSkill(o)
	case vrp.TooHeavy:
		return p.tooHeavy(o)
	case vrp.NoRoadThere:
		return "no road leads there from " + depot + ", straight or by way of stops that can be served"
	case vrp.NoRoadBack:
		return "no road leads back to " + depot + ", straight or by way of stops that can be served"
	case vrp.ClosesTooSoon:
		return fmt.Sprintf("not reachable in time: no %s arrives before %s, and its window closes at %s",
			p.able(o), value, limit)
	case vrp.NoReturn:
		return p.noReturn(value, limit)
	case vrp.OutOfReach:
		return fmt.Sprintf("out of reach of every %s: even at best, %s", p.able(o),
			p.typeBreach(o.Breach))
	case vrp.Unprofitable:
		return p.unprofitable(o)
	case vrp.NoVehicle:
		return p.noVehicle(o)
	case vrp.NoDetour:
		return fmt.Sprintf("no route found for %s: %s, and the search found no way round by other stops",
			p.needs(o.Stop), p.directTrip(o))
	default:
		return p.notPlanned(o.Stop)
	}
}

func (p *Problem) notPlanned(stop int) string {
	reason := "not planned, though a vehicle is free and could serve it alone"
	if p.Instance.Stops[stop].Optional() {
		reason = "not planned, though there is a place where its prize would pay"
	}
	if p.Checked.Edited {
		return reason
	}
	return reason + "; give the search more time"
}

// able names the vehicles of which a proof speaks.
func (p *Problem) able(o vrp.Omission) string {
	if len(p.Instance.Types) > 1 || o.Locked {
		return "vehicle that could take it"
	}
	return "vehicle"
}

func (p *Problem) noSkill(o vrp.Omission) string {
	skills := p.Instance.Stops[o.Stop].Skills()
	if o.With > 0 {
		return "no one vehicle has all the skills that are needed"
	}
	for _, skill := range skills {
		if !slices.ContainsFunc(p.Instance.Types, func(v vrp.VehicleType) bool { return slices.Contains(v.Skills, skill) }) {
			return "no vehicle has the skill " + phrase.Quote(skill)
		}
	}
	return "no one vehicle has all the skills " + phrase.QuoteAll(skills)
}

func (p *Problem) tooHeavy(o vrp.Omission) string {
	stop, capacity := &p.Instance.Stops[o.Stop], "the capacity of %s"
	switch {
	case len(p.Instance.Types) < 2, o.Locked:
	case o.Jointly:
		capacity = "the %s of the largest vehicle that has room for its other loads"
	case len(stop.Skills()) > 0:
		capacity = "the %s of the largest vehicle that has its skills"
	default:
		capacity = "the %s of the largest vehicle"
	}
	amount := p.amount(o.Load, o.Value, stop.Pickup(o.Load) > stop.Delivery(o.Load))
	if o.With > 0 || o.Value != max(stop.Pickup(o.Load), stop.Delivery(o.Load)) { // a shipment's, or a sum
		amount = "load of " + phrase.Amount(o.Value)
		if p.Instance.LoadKinds() > 1 {
			amount = p.amount(o.Load, o.Value, false)
		}
	}
	return fmt.Sprintf("too heavy: its %s is more than "+capacity, amount, phrase.Amount(o.Limit))
}

// amount words a delivery or a pickup, as "weight of 300" or "pickup of 3".
func (p *Problem) amount(kind int, value float64, pickup bool) string {
	name := p.LoadName(kind)
	if pickup && p.Instance.LoadKinds() > 1 {
		name = "pickup " + name
	} else if pickup {
		name = "pickup"
	}
	return name + " of " + phrase.Amount(value)
}

func (p *Problem) noReturn(done, latest string) string {
	if closes := p.FormatTime(p.Instance.Stops[0].Hours().Close); closes != "" && len(p.Instance.Types) == 0 {
		return fmt.Sprintf("no return before the depot's window closes at %s: service cannot end before %s, "+
			"and the vehicle must leave by %s", closes, done, latest)
	}
	why := "to meet the windows on the only roads back"
	if len(p.Instance.Types) > 0 {
		why = "to be back within its shift and its depot's hours"
	}
	return fmt.Sprintf("no return in time: service cannot end before %s, and the vehicle must leave by %s %s",
		done, latest, why)
}

func (p *Problem) unprofitable(o vrp.Omission) string {
	if p.Instance.Objective != vrp.Cost {
		return fmt.Sprintf("optional, and prizes count only under the objective cost: it would lengthen this plan by %s",
			p.length(o.Value))
	}
	return fmt.Sprintf("its prize of %s does not pay: it would add at least %s to the cost of this plan",
		phrase.Amount(o.Limit), phrase.Decimal(o.Value, 2))
}

func (p *Problem) noVehicle(o vrp.Omission) string {
	busy := fmt.Sprintf("the fleet of %s is in use", phrase.Count(int(o.Limit), "vehicle"))
	if several := len(p.Instance.Types) > 1; several && o.Limit == 1 {
		busy = "the only one that could serve it is in use"
	} else if several {
		busy = fmt.Sprintf("the %.0f that could serve it are in use", o.Limit)
	}
	return fmt.Sprintf("no vehicle left: %s, and the search found no room for %s", busy, p.needs(o.Stop))
}

// needs words what a stop asks of a route.
func (p *Problem) needs(index int) string {
	stop := p.Instance.Stops[index]
	var amounts []string
	for kind := range p.Instance.LoadKinds() {
		if stop.Delivery(kind) > 0 {
			amounts = append(amounts, p.amount(kind, stop.Delivery(kind), false))
		}
		if stop.Pickup(kind) > 0 {
			amounts = append(amounts, p.amount(kind, stop.Pickup(kind), true))
		}
	}
	if amounts == nil {
		return "it" + p.spans(stop.Windows())
	}
	return "its " + strings.Join(amounts, " and ") + p.spans(stop.Windows())
}

// spans words some windows after a space, or is empty if they never close.
func (p *Problem) spans(windows []vrp.Window) string {
	var texts []string
	for _, w := range windows {
		if !math.IsInf(w.Close, 1) {
			texts = append(texts, fmt.Sprintf(" between %s and %s", p.FormatTime(w.Open), p.FormatTime(w.Close)))
		} else if texts != nil {
			texts = append(texts, " after "+p.FormatTime(w.Open))
		}
	}
	return strings.Join(texts, " or")
}

// directTrip words what is wrong with serving a stop alone.
func (p *Problem) directTrip(o vrp.Omission) string {
	breach, subject := o.Breach, "a direct trip"
	if len(p.Instance.Types) > 0 {
		subject += " by " + phrase.Quote(p.TypeID(breach.Type))
	}
	if p.Instance.Plain() {
		breach = p.firstBreach(o.Stop)
	}
	if breach.Rule == vrp.NoRoad || breach.Rule == "" {
		return "there is no direct road both ways"
	}
	return p.breach(breach, subject)
}

// firstBreach returns what the direct trip to a stop breaks on a plain day.
func (p *Problem) firstBreach(stop int) vrp.Violation {
	for visit := range p.Instance.Schedule([]int{stop}) {
		if math.IsInf(visit.Arrival+visit.Distance, 1) {
			break
		}
		if closes := p.Instance.Stops[visit.Stop].Hours().Close; visit.Start > closes+vrp.Tolerance {
			return vrp.Violation{Rule: vrp.Late, Stop: visit.Stop, Value: visit.Start, Limit: closes}
		}
	}
	return vrp.Violation{Rule: vrp.NoRoad}
}
