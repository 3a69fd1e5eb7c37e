package plan

// A segment sums up the times of a stretch of route, whenever it is begun (Vidal and others, 2013).
type segment struct {
	duration, warp int64 // the least, waiting included
	first, last    int64 // the beginnings that give those
}

// ready returns the earliest end of the stretch.
func (a segment) ready() int64 { return a.first + a.duration - a.warp }

func (a segment) then(travel int64, b segment) segment {
	reach := a.duration - a.warp + travel
	wait, warp := positive(b.first-reach-a.last), positive(a.first+reach-b.last)
	return segment{
		duration: a.duration + travel + wait + b.duration, warp: a.warp + warp + b.warp,
		first: max(b.first-reach, a.first) - wait, last: min(b.last-reach, a.last) + warp,
	}
}

// behind returns the segment with a leg in front of it.
func (a segment) behind(travel int64) segment {
	return segment{a.duration + travel, a.warp, a.first - travel, a.last - travel}
}
