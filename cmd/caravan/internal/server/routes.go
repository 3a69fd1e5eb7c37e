package server

import (
	"net/http"
	"slices"
	"strings"
)

// A handler writes nothing if it returns an error.
type handler func(*exchange) error

// A route is one operation of openapi.yaml.
type route struct {
	method, path string
	handle       handler
	open         bool // it needs no token
}

func (s *Server) routes() []route {
	const get, post = http.MethodGet, http.MethodPost
	return []route{
		{get, "/", s.showPage, true},
		{get, "/assets/{folder}/{name}", s.showAsset, true},
		{post, "/", s.answerVROOM, false},
		{post, "/optimization", s.answerVROOM, false},
		{post, "/v1/read", s.showReading, false},
		{post, "/v1/edit", s.editTable, false},
		{post, "/vroom/v0", s.answerVROOM, false},
		{post, "/v1/jobs", s.submit, false},
		{get, "/v1/jobs/{id}", s.showJob, false},
		{http.MethodDelete, "/v1/jobs/{id}", s.cancel, false},
		{get, "/v1/jobs/{id}/plan", s.showPlan, false},
		{get, "/v1/jobs/{id}/events", s.streamEvents, false},
		{post, "/v1/check", s.check, false},
		{post, "/v1/placements", s.showPlacements, false},
		{get, "/health", s.showHealth, true},
		{get, "/openapi.json", s.describe, true},
		{get, "/metrics", s.showMetrics, false},
	}
}

func (s *Server) handler() http.Handler {
	mux, methods := http.NewServeMux(), map[string][]string{}
	for _, r := range s.routes() {
		pattern := r.path
		if pattern == "/" {
			pattern = "/{$}"
		}
		mux.Handle(r.method+" "+pattern, s.serve(r))
		methods[pattern] = append(methods[pattern], r.method)
	}
	for pattern, allowed := range methods {
		mux.Handle(pattern, s.serve(route{path: strings.TrimSuffix(pattern, "{$}"), handle: others(allowed), open: true}))
	}
	mux.Handle("/", s.serve(route{path: "unknown", open: true, handle: func(*exchange) error {
		return refuse(http.StatusNotFound, "there is no such route; /openapi.json lists them")
	}}))
	return mux
}

// others answers the methods that a path has no route for, which include a browser's question before it calls.
func others(allowed []string) handler {
	list := strings.Join(slices.Concat(allowed, []string{http.MethodOptions}), ", ")
	return func(e *exchange) error {
		if e.Header().Set("Allow", list); e.request.Method != http.MethodOptions {
			return refuse(http.StatusMethodNotAllowed, "this route takes only %s", list)
		}
		e.Header().Set("Access-Control-Allow-Methods", list)
		e.send(http.StatusOK, jsonType, nil)
		return nil
	}
}

// serve puts the guards before a route, and the log after it.
func (s *Server) serve(r route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		e := newExchange(w, request)
		defer s.bodies.release(e)
		err := s.guard(e, r)
		if err == nil {
			err = r.handle(e)
		}
		if err != nil {
			e.fail(err)
		}
		if s.observe(e, r, err); err != nil {
			e.linger()
		}
	})
}
