package server

import (
	_ "embed"
	"net/http"
	"sync"

	"go.yaml.in/yaml/v3"
)

//go:embed openapi.yaml
var openAPIText []byte

var openAPI = sync.OnceValues(func() ([]byte, error) {
	var description map[string]any
	if err := yaml.Unmarshal(openAPIText, &description); err != nil {
		return nil, err
	}
	return encode(description)
})

func (*Server) describe(e *exchange) error {
	description, err := openAPI()
	if err == nil {
		e.send(http.StatusOK, jsonType, description)
	}
	return err
}
