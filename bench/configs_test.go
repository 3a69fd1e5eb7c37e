package bench

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver"
)

// idler counts its turns, and changes nothing.
type idler struct{}

var idlerTurns int

func (idler) Search(task solver.Task) solver.Outcome {
	idlerTurns++
	for task.Budget.Spend(1) {
		continue
	}
	return solver.Outcome{}
}

func init() {
	solver.Register(solver.Definition{Name: "idler", New: func(map[string]float64) solver.Method { return idler{} }})
}

func TestAMethodRunsAloneForOneTurnUnderItsOwnName(t *testing.T) {
	var log []string
	var out strings.Builder
	options := squareOptions(t, &log)
	options.Methods, idlerTurns = []string{"idler", "ruin-recreate"}, 0
	if err := Run(t.Context(), &out, options); err != nil {
		t.Fatal(err)
	}
	if idlerTurns != 1 || len(log) != 2 || !strings.Contains(out.String(), "idler vehicles") {
		t.Errorf("the method had %d turns; the log is %q, and the tables:\n%s", idlerTurns, log, &out)
	}
}

func TestAMethodThatIsNotRegisteredIsRefusedBeforeAnyRun(t *testing.T) {
	var log []string
	options := squareOptions(t, &log)
	options.Configs, options.Methods = []string{"default"}, []string{"idle"}
	err := Run(t.Context(), io.Discard, options)
	if !errors.Is(err, actors.ErrInvalid) || !strings.Contains(err.Error(), `no method "idle"`) || log != nil {
		t.Errorf("error %v, log %q", err, log)
	}
}
