package day

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
)

// Page is the one kind of plan that the format package does not write.
const Page format.Kind = "html"

// KindNames are the words for the kinds of plan.
var KindNames = []string{"csv", "tsv", "xlsx", "html", "geojson", "json", "sol", "vroom"}

// ParseKind takes one of [KindNames].
func ParseKind(name string) (format.Kind, error) {
	switch name = strings.ToLower(name); {
	case name == "vroom":
		return format.VROOM, nil
	case slices.Contains(KindNames, name):
		return format.Kind(name), nil
	}
	return "", fmt.Errorf("it must be one of %s", strings.Join(KindNames, ", "))
}

// CanWrite is [format.Problem.CanWrite], for the page too.
func CanWrite(p *format.Problem, kind format.Kind) error {
	if kind == Page {
		return nil
	}
	return p.CanWrite(kind)
}

// Write is [format.Write], for the page too.
func Write(w io.Writer, kind format.Kind, p *format.Problem, result actors.Result) error {
	if kind == Page {
		return report.Write(w, p, result)
	}
	return format.Write(w, kind, p, result.Solution)
}
