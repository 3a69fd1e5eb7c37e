package problem

import (
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// An IDIndex finds a stop by an id that has been retyped, or has been through a spreadsheet.
type IDIndex struct {
	exact map[string]int
	loose map[string]int // by [looseID]; -1 where that is the same for several stops
}

// IDIndex returns an index of the problem's stops.
func (p *Problem) IDIndex() IDIndex { return NewIDIndex(p.StopsByID()) }

// NewIDIndex returns an index of anything that has ids.
func NewIDIndex(ids map[string]int) IDIndex {
	index := IDIndex{ids, map[string]int{}}
	for id, stop := range index.exact {
		key := looseID(id)
		if _, taken := index.loose[key]; taken {
			stop = -1
		}
		index.loose[key] = stop
	}
	return index
}

// Find returns the stop with that id, or else the only one whose id is much the same.
func (x IDIndex) Find(id string) (stop int, found bool) {
	if stop, found = x.exact[id]; !found {
		stop, found = x.loose[looseID(id)]
	}
	return stop, found && stop >= 0
}

// looseID drops an id's case, its kind of space, the mark that keeps it from being a formula, and the zeros that 007
// may lose.
func looseID(id string) string {
	id = strings.TrimPrefix(strings.Join(strings.Fields(id), " "), "'")
	if number, ok := IDNumber(id); ok {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return norm.NFC.String(strings.ToLower(id))
}

// IDNumber returns the number that a spreadsheet would make of an id, if it would make one.
func IDNumber(id string) (float64, bool) {
	const exactDigits = 15
	number, err := strconv.ParseFloat(id, 64)
	return number, err == nil && len(id) <= exactDigits && strings.Trim(id, "0123456789.") == ""
}
