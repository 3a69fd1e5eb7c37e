package words

import "slices"

// A Measure is what a unit measures. Each is also a sense, which every word for such a unit has.
type Measure string

// The measures.
const (
	Span   Measure = "span"   // in minutes
	Mass   Measure = "mass"   // in kilograms
	Bulk   Measure = "bulk"   // in cubic metres
	Length Measure = "length" // in kilometres
	Pace   Measure = "pace"   // in kilometres an hour
	Pieces Measure = "pieces" // of which no two kinds compare
)

// Loads are the measures of what a vehicle carries.
var Loads = []Measure{Mass, Bulk, Pieces}

// A Unit has its name as a sense. The zero Unit is none.
type Unit struct {
	Name    string
	Measure Measure
	Size    float64
}

const pound, foot, mile = 0.45359237, 0.3048, 1.609344

var units = []Unit{
	{"s", Span, 1.0 / 60}, {"min", Span, 1}, {"h", Span, 60},
	{"g", Mass, 0.001}, {"kg", Mass, 1}, {"q", Mass, 100}, {"t", Mass, 1000}, {"lb", Mass, pound},
	{"l", Bulk, 0.001}, {"hl", Bulk, 0.1}, {"m3", Bulk, 1}, {"ft3", Bulk, foot * foot * foot},
	{"m", Length, 0.001}, {"km", Length, 1}, {"mi", Length, mile},
	{"km/h", Pace, 1}, {"mph", Pace, mile},
	{"pallets", Pieces, 1}, {"boxes", Pieces, 1}, {"crates", Pieces, 1}, {"parcels", Pieces, 1}, {"bags", Pieces, 1},
	{"cages", Pieces, 1}, {"barrels", Pieces, 1}, {"bottles", Pieces, 1}, {"containers", Pieces, 1},
	{"seats", Pieces, 1}, {"ldm", Pieces, 1}, {"units", Pieces, 1},
}

// Unit returns the unit of one of the measures that the word names, or none.
func (w Word) Unit(measures ...Measure) Unit {
	if !w.Is("unit", string(Pieces)) {
		return Unit{}
	}
	for _, unit := range units {
		if w.Is(unit.Name) && slices.Contains(measures, unit.Measure) {
			return unit
		}
	}
	return Unit{}
}

// Convert returns an amount of this unit in another, and whether the two compare.
func (u Unit) Convert(amount float64, to Unit) (float64, bool) {
	switch {
	case u == to:
		return amount, true
	case u.Measure != to.Measure || u.Measure == Pieces:
		return 0, false
	case u.Size < to.Size: // 700 / 1000 is exact where 700 * 0.001 is not
		return amount / (to.Size / u.Size), true
	}
	return amount * (u.Size / to.Size), true
}
