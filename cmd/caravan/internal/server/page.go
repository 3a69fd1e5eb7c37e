package server

import (
	"net/http"

	"github.com/caravan/caravan/cmd/caravan/internal/planner"
)

// showPage needs no token: the page holds no data, and asks for the token once the API wants it.
func (*Server) showPage(e *exchange) error {
	page, err := planner.Page()
	if err == nil {
		e.Header().Set("Content-Security-Policy", planner.Policy())
		e.send(http.StatusOK, "text/html; charset=utf-8", page)
	}
	return err
}

func (*Server) showAsset(e *exchange) error {
	content, contentType, found := planner.Asset(e.request.PathValue("folder"), e.request.PathValue("name"))
	if !found {
		return refuse(http.StatusNotFound, "the planning page has no such file")
	}
	e.send(http.StatusOK, contentType, content)
	return nil
}
