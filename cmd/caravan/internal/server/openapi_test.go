package server

import (
	"net/http"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/caravan/caravan/actors/jobs"
)

// Each reply in the other tests is held to the description too.
func TestTheDescriptionIsValidAndHasEveryRouteAndParameter(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	served := must(openapi3.NewLoader().LoadFromData([]byte(r.ask(http.StatusOK, "GET /openapi.json", nil).body)))
	if err := served.Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
	parameters := map[string][]string{
		"/v1/jobs": namesOf(new(submission).flags()), "/v1/check": namesOf(new(checking).flags()),
		"/v1/jobs/{id}/plan": {"format", "lines", "vehicle"}, "/v1/placements": namesOf(new(placing).flags()),
		"/v1/read": namesOf(new(dayParameters).dayFlags()), "/v1/edit": namesOf(new(mending).flags()),
	}
	operations := 0
	for _, item := range served.Paths.Map() {
		operations += len(item.Operations())
	}
	if operations != len(r.routes()) {
		t.Fatalf("%d operations are described, and %d served", operations, len(r.routes()))
	}
	for _, route := range r.routes() {
		operation := served.Paths.Value(route.path).GetOperation(route.method)
		var names []string
		for _, parameter := range operation.Parameters {
			if parameter.Value.In == openapi3.ParameterInQuery {
				names = append(names, parameter.Value.Name)
			}
		}
		if slices.Sort(names); !slices.Equal(names, parameters[route.path]) || route.open != (operation.Security != nil) {
			t.Errorf("%s is described with %q and the security %v", route.path, names, operation.Security)
		}
	}
}
