package server

import (
	"bytes"
	"cmp"
	"mime"
	"net/http"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

var contentTypes = map[format.Kind]string{
	format.JSON:    jsonType,
	format.VROOM:   jsonType,
	format.GeoJSON: "application/geo+json",
	format.CSV:     "text/csv; charset=utf-8",
	format.TSV:     "text/tab-separated-values; charset=utf-8",
	format.Sol:     "text/plain; charset=utf-8",
	format.XLSX:    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	day.Page:       "text/html; charset=utf-8",
}

func registerFormat(flags *pflag.FlagSet, kind *format.Kind) {
	flags.Var(parse.Flag(kind, day.ParseKind), "format", "")
}

func jsonPlan(p *format.Problem, s vrp.Solution) ([]byte, error) {
	var plan bytes.Buffer
	err := format.Write(&plan, format.JSON, p, s)
	return plan.Bytes(), err
}

// showPlan sends a job's best plan so far as a file.
func (s *Server) showPlan(e *exchange) error {
	kind, flags := format.JSON, newFlags()
	registerFormat(flags, &kind)
	if err := setFlags(flags, e.request.URL.Query()); err != nil {
		return err
	}
	job, d, err := s.lookUp(e, e.request.PathValue("id"), s.queue.Get)
	if err != nil {
		return err
	} else if job.Best == nil {
		return refuse(http.StatusConflict, "the job is %s, and has no plan", job.State)
	}
	problem, solution := d.finish(*job.Best)
	return s.sendPlan(e, kind, problem, solution)
}

func (s *Server) sendPlan(e *exchange, kind format.Kind, p *format.Problem, solution vrp.Solution) error {
	if err := day.CanWrite(p, kind); err != nil {
		return err
	}
	if kind == format.GeoJSON || kind == day.Page {
		var err error
		if p, err = s.Read.Roads.Draw(e.context(), p, solution); err != nil {
			e.warn([]string{"the routes are drawn in straight lines: " + err.Error()})
		}
	}
	var content bytes.Buffer
	score, _ := p.Check(solution)
	if err := day.Write(&content, kind, p, actors.Result{Solution: solution, Score: score}); err != nil {
		return err
	}
	name := cmp.Or(p.Name, "day") + "-plan." + string(kind)
	e.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	e.send(http.StatusOK, contentTypes[kind], content.Bytes())
	return nil
}
