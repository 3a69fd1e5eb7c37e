package vrplib

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// A weightList holds the numbers of EDGE_WEIGHT_SECTION in runs of equal length. It grows with what the file holds and
// not with what it claims, and the runs of a full matrix serve as its rows.
type weightList struct {
	runs          [][]float64
	length, count int
	negative      map[int]int // the line of each negative value, which only the diagonal may have
}

func (w *weightList) add(line int, value float64) {
	if w.count%w.length == 0 {
		w.runs = append(w.runs, make([]float64, w.length))
	}
	if value < 0 && len(w.negative) < 2*vrp.MaxMatrixStops {
		w.negative[w.count] = line
	}
	w.runs[len(w.runs)-1][w.count%w.length] = value
	w.count++
}

func (f *file) readWeights(sectionLine int) {
	const mostUnannounced = 2000 // the largest matrix that may come before its DIMENSION
	if f.tooLargeForMatrix(sectionLine, "EDGE_WEIGHT_SECTION") {
		return
	}
	side := cmp.Or(f.dimension, mostUnannounced)
	f.weights = weightList{length: side, negative: map[int]int{}}
	for !f.src.Ended {
		word, line, err := f.src.Numeral()
		if f.src.StopOn(err) || word == nil {
			return
		}
		if f.weights.count == side*side && f.dimension == 0 {
			f.src.Stopf(line, "EDGE_WEIGHT_SECTION has more numbers than the limit of %d; put DIMENSION above it", side*side)
		} else if f.weights.count == side*side {
			f.src.Stopf(line, "EDGE_WEIGHT_SECTION has more numbers than a DIMENSION above it allows")
		}
		if whole, err := strconv.Atoi(string(word)); err == nil {
			f.weights.add(line, float64(whole))
		} else {
			value, _ := f.src.Number(line, string(word))
			f.weights.add(line, value)
		}
	}
}

func (f *file) tooLargeForMatrix(line int, what string) bool {
	if f.dimension-1 > vrp.MaxMatrixStops {
		f.src.Stopf(line, "DIMENSION is %d, more than the limit of %d stops and a depot for %s",
			f.dimension, vrp.MaxMatrixStops, what)
	}
	return f.src.Ended
}

// readTravel sets how the instance measures distance, and returns the nodes' coordinates, if they have any.
func (f *file) readTravel(in *vrp.Instance) []numberRow {
	kind, line := f.word("EDGE_WEIGHT_TYPE")
	if scale, line := f.number("SCALE"); line > 0 && scale != 1 && !strings.HasPrefix(kind, "EXACT") {
		f.src.Refuse(line, "SCALE", "scaled distances")
	}
	hasWeights := f.entries["EDGE_WEIGHT_SECTION"] != nil
	switch {
	case kind == "EXPLICIT", kind == "" && hasWeights:
		return f.readExplicit(in, line)
	case kind == "":
		f.src.Failf(0, "EDGE_WEIGHT_TYPE is missing")
	case hasWeights:
		f.src.Failf(line, "there is an EDGE_WEIGHT_SECTION, so EDGE_WEIGHT_TYPE must be EXPLICIT, not %s", phrase.Quote(kind))
	case f.entries["NODE_COORD_SECTION"] == nil:
		f.src.Failf(line, "EDGE_WEIGHT_TYPE is %s, but NODE_COORD_SECTION is missing", phrase.Quote(kind))
	case kind == "EUC_2D":
		in.Rounding = f.family.rounding
		fallthrough
	case kind == "EXACT_2D":
		return f.nodeRows("NODE_COORD_SECTION", 2)
	default:
		return f.measure(in, kind, line)
	}
	return nil
}

func (f *file) readExplicit(in *vrp.Instance, line int) []numberRow {
	if section := f.entries["EDGE_WEIGHT_SECTION"]; section == nil {
		f.src.Failf(line, "EDGE_WEIGHT_TYPE is EXPLICIT, but EDGE_WEIGHT_SECTION is missing")
	} else {
		in.Distances = f.matrix(section.line)
	}
	width := 2
	if kind, _ := f.word("NODE_COORD_TYPE"); kind == "THREED_COORDS" {
		width = 3
	}
	points := f.nodeRows("NODE_COORD_SECTION", width)
	if points == nil {
		points = f.nodeRows("DISPLAY_DATA_SECTION", 2)
	}
	if points == nil {
		in.Geometry = vrp.NoCoordinates
	}
	return points
}

// A layout says which parts of a matrix are listed, row by row. A triangle listed by columns is the other by rows.
type layout struct{ lower, diagonal, upper bool }

var layouts = map[string]layout{
	"FULL_MATRIX": {true, true, true},
	"LOWER_ROW":   {lower: true}, "UPPER_COL": {lower: true},
	"UPPER_ROW": {upper: true}, "LOWER_COL": {upper: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true}, "UPPER_DIAG_COL": {lower: true, diagonal: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true}, "LOWER_DIAG_COL": {upper: true, diagonal: true},
}

// span returns the columns that are listed for a row: from first, up to but without end.
func (l layout) span(row, n int) (first, end int) {
	first, end = row+1, row
	if l.diagonal {
		first, end = row, row+1
	}
	if l.lower {
		first = 0
	}
	if l.upper {
		end = n
	}
	return first, end
}

func (l layout) size(n int) (size int) {
	for row := range n {
		first, end := l.span(row, n)
		size += end - first
	}
	return size
}

func (f *file) matrix(sectionLine int) vrp.Matrix {
	name, line := f.word("EDGE_WEIGHT_FORMAT")
	switch layout, known := layouts[name]; {
	case !known:
		f.src.Failf(cmp.Or(line, sectionLine), "EDGE_WEIGHT_FORMAT is %s; it must be FULL_MATRIX or a triangle, "+
			"such as LOWER_ROW or UPPER_DIAG_COL", phrase.Quote(name))
	case f.weights.count != layout.size(f.dimension):
		f.src.Failf(sectionLine, "EDGE_WEIGHT_SECTION has %s, but %s with DIMENSION %d needs %d",
			phrase.Count(f.weights.count, "number"), name, f.dimension, layout.size(f.dimension))
	default:
		return f.unfold(layout)
	}
	return nil
}

func (f *file) unfold(l layout) vrp.Matrix {
	w, n, full := &f.weights, f.dimension, l.lower && l.upper
	m := vrp.Matrix(w.runs)
	if !full || w.length != n {
		m = vrp.NewMatrix(n)
	}
	next := 0
	for from := range n {
		for to, end := l.span(from, n); to < end; to, next = to+1, next+1 {
			value := w.runs[next/w.length][next%w.length]
			switch {
			case from == to:
				value = 0
			case value < 0 || value >= source.NoRoad:
				value = f.src.Leg(w.negative[next], value)
			}
			if m[from][to] = value; !full {
				m[to][from] = value
			}
		}
	}
	return m
}

// measure works out a matrix for a kind of distance that the model has no formula for.
func (f *file) measure(in *vrp.Instance, kind string, line int) []numberRow {
	name, isSolid := strings.CutSuffix(strings.TrimSuffix(kind, "_2D"), "_3D")
	metric, width := metrics[name], 2
	if isSolid {
		width = 3
	}
	if metric == nil {
		f.src.Failf(line, "EDGE_WEIGHT_TYPE %s is not supported; give the distances as EXPLICIT", phrase.Quote(kind))
		return nil
	}
	points := f.nodeRows("NODE_COORD_SECTION", width)
	if f.src.Failed() || f.tooLargeForMatrix(line, kind) {
		return nil
	}
	in.Distances = vrp.NewMatrix(f.dimension)
	for from, a := range points {
		for to, b := range points[:from] {
			distance := metric(a.values, b.values)
			in.Distances[from][to], in.Distances[to][from] = distance, distance
		}
	}
	return points
}

// metrics are the distances of Reinelt's "TSPLIB 95", and two that LKH adds, by name without _2D or _3D.
var metrics = map[string]func(a, b []float64) float64{
	"EXACT": func(a, b []float64) float64 { return math.Sqrt(gaps(a, b).squares) },
	"EUC":   func(a, b []float64) float64 { return math.Round(math.Sqrt(gaps(a, b).squares)) },
	"CEIL":  func(a, b []float64) float64 { return math.Ceil(math.Sqrt(gaps(a, b).squares)) },
	"FLOOR": func(a, b []float64) float64 { return math.Floor(math.Sqrt(gaps(a, b).squares)) },
	"ATT":   func(a, b []float64) float64 { return math.Ceil(math.Sqrt(gaps(a, b).squares / 10)) },
	"MAN":   func(a, b []float64) float64 { return math.Round(gaps(a, b).sum) },
	"MAX":   func(a, b []float64) float64 { return math.Round(gaps(a, b).widest) },
	"GEO":   geographical,
}

func gaps(a, b []float64) (g struct{ sum, squares, widest float64 }) {
	for axis := range a {
		gap := math.Abs(a[axis] - b[axis])
		g.sum, g.squares, g.widest = g.sum+gap, g.squares+float64(gap*gap), max(g.widest, gap)
	}
	return g
}

// geographical takes latitude and longitude as degrees.minutes. The published optima depend on TSPLIB's own constants.
func geographical(a, b []float64) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 {
		degrees, minutes := math.Modf(x)
		return pi * (degrees + 5*minutes/3) / 180
	}
	east := math.Cos(radians(a[1]) - radians(b[1]))
	apart, together := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	return math.Floor(radius*math.Acos(min(1, ((1+east)*apart-(1-east)*together)/2)) + 1)
}
