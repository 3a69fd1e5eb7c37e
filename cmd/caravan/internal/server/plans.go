package server

import (
	"bytes"
	"cmp"
	"fmt"
	"mime"
	"net/http"
	"slices"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// The kinds of plan that only the server has.
const (
	phoneKind format.Kind = "phone"
	viewKind  format.Kind = "view"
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
	phoneKind:      "text/html; charset=utf-8",
}

// A rendering is the parameters that say how a plan is to be sent.
type rendering struct {
	kind    format.Kind
	lines   bool
	vehicle string
}

func (r *rendering) register(flags *pflag.FlagSet) {
	flags.Var(parse.Flag(&r.kind, parseKind), "format", "")
	flags.BoolVar(&r.lines, "lines", false, "")
	flags.StringVar(&r.vehicle, "vehicle", "", "")
}

func parseKind(name string) (format.Kind, error) {
	if kind := format.Kind(name); kind == phoneKind || kind == viewKind {
		return kind, nil
	}
	kind, err := day.ParseKind(name)
	if err != nil {
		return "", fmt.Errorf("%w, %s, %s", err, phoneKind, viewKind)
	}
	return kind, nil
}

// check refuses a parameter that the kind has no use for.
func (r *rendering) check() error {
	switch {
	case r.lines && r.kind != viewKind:
		return day.Faultf("the parameter lines is for the format %s", viewKind)
	case r.vehicle != "" && r.kind != phoneKind:
		return day.Faultf("the parameter vehicle is for the format %s", phoneKind)
	}
	return nil
}

func jsonPlan(p *format.Problem, s vrp.Solution) ([]byte, error) {
	var plan bytes.Buffer
	err := format.Write(&plan, format.JSON, p, s)
	return plan.Bytes(), err
}

// showPlan sends a job's best plan so far.
func (s *Server) showPlan(e *exchange) error {
	asked, flags := rendering{kind: format.JSON}, newFlags()
	asked.register(flags)
	if err := cmp.Or(setFlags(flags, e.request.URL.Query()), asked.check()); err != nil {
		return err
	}
	job, d, err := s.lookUp(e, e.request.PathValue("id"), s.queue.Get)
	if err != nil {
		return err
	} else if job.Best == nil {
		return refuse(http.StatusConflict, "the job is %s, and has no plan", job.State)
	}
	problem, solution := d.finish(*job.Best)
	return s.sendPlan(e, asked, problem, solution, list(problem.Warnings, job.Warnings))
}

// sendPlan puts the warnings in headers, unless the kind has a place for them.
func (s *Server) sendPlan(e *exchange, r rendering, p *format.Problem, solution vrp.Solution, warnings []string) error {
	if r.lines || r.kind == format.GeoJSON || r.kind == day.Page {
		var err error
		if p, err = s.Read.Roads.Draw(e.context(), p, solution); err != nil {
			warnings = append([]string{"the routes are drawn in straight lines: " + err.Error()}, warnings...)
		}
	}
	if r.kind == viewKind {
		return e.sendJSON(http.StatusOK, drawingView{report.NewEditable(p, solution), warnings})
	}
	content, name, err := r.file(p, solution)
	if err != nil {
		return err
	}
	e.warn(warnings)
	e.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	e.send(http.StatusOK, contentTypes[r.kind], content)
	return nil
}

type drawingView struct {
	Plan     report.Editable `json:"plan"`
	Warnings []string        `json:"warnings"`
}

func (r *rendering) file(p *format.Problem, s vrp.Solution) (_ []byte, name string, err error) {
	var content bytes.Buffer
	if name = cmp.Or(p.Name, "day"); r.kind != phoneKind {
		score, _ := p.Check(s)
		err = day.Write(&content, r.kind, p, actors.Result{Solution: s, Score: score})
		return content.Bytes(), name + "-plan." + string(r.kind), err
	}
	if r.vehicle != "" && !slices.Contains(p.VehicleNames(s.Compact()), r.vehicle) {
		return nil, "", day.Faultf("the plan has no route for the vehicle %.60q", r.vehicle)
	}
	err = report.WritePhone(&content, p, s, r.vehicle)
	return content.Bytes(), name + "-" + cmp.Or(r.vehicle, "drivers") + ".html", err
}
