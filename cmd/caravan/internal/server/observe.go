package server

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/caravan/caravan/actors/jobs"
)

// meters are the figures for Prometheus.
type meters struct {
	page     http.Handler
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
}

func newMeters(queue *jobs.Queue) *meters {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(registry)
	meterQueue(factory, queue)
	return &meters{
		page: promhttp.HandlerFor(registry, promhttp.HandlerOpts{DisableCompression: true}),
		requests: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "caravan_http_requests_total", Help: "Requests that were answered.",
		}, []string{"route", "status"}),
		seconds: factory.NewHistogramVec(prometheus.HistogramOpts{
			Name: "caravan_http_request_duration_seconds", Help: "The time that answers took.",
			Buckets: prometheus.ExponentialBuckets(0.005, 4, 9),
		}, []string{"route"}),
	}
}

func meterQueue(factory promauto.Factory, queue *jobs.Queue) {
	gauge := func(name, help string, value func() float64) {
		factory.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, value)
	}
	gauge("caravan_searches_waiting", "Queued jobs, and requests that wait here for a core.",
		func() float64 { return float64(queue.Stats().Waiting) })
	gauge("caravan_searches_running", "Searches in this process.",
		func() float64 { return float64(queue.Stats().Running) })
	gauge("caravan_store_bytes", "The size of the stored jobs, or NaN if the store does not answer.", func() float64 {
		size, err := queue.Size(context.Background())
		if err != nil {
			return math.NaN()
		}
		return float64(size)
	})
	for state, count := range map[jobs.State]func(jobs.Stats) int64{
		jobs.Done:      func(s jobs.Stats) int64 { return s.Done },
		jobs.Failed:    func(s jobs.Stats) int64 { return s.Failed },
		jobs.Cancelled: func(s jobs.Stats) int64 { return s.Cancelled },
	} {
		factory.NewCounterFunc(prometheus.CounterOpts{
			Name: "caravan_jobs_ended_total", Help: "Jobs that this process has ended.",
			ConstLabels: prometheus.Labels{"state": string(state)},
		}, func() float64 { return float64(count(queue.Stats())) })
	}
}

func (s *Server) showMetrics(e *exchange) error {
	if err := e.control.SetWriteDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	e.status = http.StatusOK
	s.meters.page.ServeHTTP(e, e.request)
	return nil
}

// observe counts and logs an exchange. Paths, queries and the words of errors may hold a user's text, and are left out.
func (s *Server) observe(e *exchange, r route, err error) {
	name, seconds := strings.TrimSpace(r.method+" "+r.path), time.Since(e.began).Seconds()
	if e.lost {
		e.status = statusGone
	}
	s.meters.requests.WithLabelValues(name, strconv.Itoa(e.status)).Inc()
	s.meters.seconds.WithLabelValues(name).Observe(seconds)
	level, facts := slog.LevelInfo, []any{"route", name, "status", e.status, "seconds", seconds}
	if e.job != "" {
		facts = append(facts, "job", e.job)
	}
	if e.status >= http.StatusInternalServerError && err != nil {
		level, facts = slog.LevelError, append(facts, "code", codeOf(err, e.status))
	}
	if errors.Is(err, jobs.ErrUnavailable) {
		facts = append(facts, "error", err.Error())
	}
	s.Log.Log(context.Background(), level, "request", append(facts, "client", e.request.RemoteAddr)...)
}
