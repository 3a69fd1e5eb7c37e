package plan

// A reach is the legs into a customer and out of it, by the stop at their other end.
type reach struct {
	customer        int32
	stop            *Stop
	distIn, distOut []int32
	timeIn, timeOut []int64
}

// aim turns the reach to a customer. With no table it borrows one of the plan's two sets of rows, in which only the
// legs about to be read are filled in.
func (r *reach) aim(p *Plan, c int32, rows int) {
	if p.Tabled() {
		r.distIn, r.distOut = p.dist.rows(c)
		r.timeIn, r.timeOut = p.time.rows(c)
	} else {
		*r = *p.borrowRows(rows)
	}
	r.customer, r.stop = c, &p.Stops[c]
}

func (p *Plan) borrowRows(which int) *reach {
	rows, n := &p.scratch.rows[which], len(p.Stops)
	if rows.distIn == nil {
		rows.distIn, rows.distOut = make([]int32, n), make([]int32, n)
		rows.timeIn, rows.timeOut = make([]int64, n), make([]int64, n)
	}
	return rows
}

func (r *reach) fill(p *Plan, visits []Visit) {
	for i := 1; i < len(visits); i++ {
		from, to := visits[i-1].Stop, visits[i].Stop
		r.distIn[from], r.timeIn[from] = p.workOut(from, r.customer)
		r.distOut[to], r.timeOut[to] = p.workOut(r.customer, to)
	}
}
