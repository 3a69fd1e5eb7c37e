// Package osrm speaks to the table and route services of an OSRM server.
package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

// side is what a server allows a table unless told otherwise. It allows a route 500 places, but proxies limit a URL.
const side = 100

// A Client is a [router.Service]. OSRM ignores the profile in a URL, so each profile has a server of its own.
type Client struct{ table url.URL }

// New takes the server's URL, or that of its table service, for a proxy that tells profiles apart by the path:
// http://host/table/v1/bike.
func New(address string) (*Client, error) {
	table, err := router.ParseURL(address)
	if err != nil {
		return nil, err
	}
	if !strings.Contains(table.Path, "/table/v1/") {
		table.Path += "/table/v1/driving"
	}
	return &Client{table}, nil
}

func (c *Client) String() string { return "OSRM at " + c.table.Host }

// Key implements [router.Service].
func (c *Client) Key() string { return "osrm " + c.table.String() }

// Limits implements [router.Service].
func (c *Client) Limits() (int, int) { return side, side }

type reply struct {
	Code, Message         string
	DataVersion           string       `json:"data_version"`
	Durations, Distances  [][]*float64 // null where there is no route
	Sources, Destinations []waypoint
	Routes                []struct{ Geometry string }
}

type waypoint struct {
	Location *[2]float64
	Distance float64
}

// ask returns the reply beside an error that is the server's own.
func (c *Client) ask(ctx context.Context, service string, places []router.Point, query string) (reply, error) {
	positions := make([]string, len(places))
	for i, place := range places {
		lon, lat := place.Degrees()
		positions[i] = fmt.Sprintf("%.6f,%.6f", lon, lat)
	}
	u := c.table
	u.Path = strings.Replace(u.Path, "/table/v1/", "/"+service+"/v1/", 1) + "/" + strings.Join(positions, ";")
	u.RawQuery = strings.TrimPrefix(u.RawQuery+"&"+query, "&")
	answer, err := router.Ask(ctx, u, nil)
	if err != nil {
		return reply{}, err
	}
	return decode(answer, service)
}

func decode(answer router.Reply, service string) (r reply, err error) {
	switch err := json.Unmarshal(answer.Body, &r); {
	case err != nil || r.Code == "":
		return reply{}, fmt.Errorf("the answer (HTTP %d) is not from OSRM's %s service", answer.Status, service)
	case r.Code == "TooBig":
		return r, router.ErrTooBig
	case r.Code == "NoRoute":
		return r, router.ErrNoRoute
	case r.Code != "Ok":
		return r, fmt.Errorf("the server answers %.40q: %.200q", r.Code, r.Message)
	}
	return r, nil
}

func (c *Client) askTable(ctx context.Context, from, to []router.Point) (reply, error) {
	indexes := make([]string, len(from)+len(to))
	for i := range indexes {
		indexes[i] = strconv.Itoa(i)
	}
	return c.ask(ctx, "table", slices.Concat(from, to), fmt.Sprintf(
		"annotations=duration,distance&sources=%s&destinations=%s",
		strings.Join(indexes[:len(from)], ";"), strings.Join(indexes[len(from):], ";")))
}

// Table implements [router.Service].
func (c *Client) Table(ctx context.Context, from, to []router.Point) ([]router.Leg, error) {
	r, err := c.askTable(ctx, from, to)
	if err != nil {
		return nil, err
	}
	return r.legs(len(from), len(to))
}

func (r reply) legs(rows, columns int) (legs []router.Leg, err error) {
	fits := func(values [][]*float64) bool {
		return len(values) == rows && !slices.ContainsFunc(values, func(row []*float64) bool { return len(row) != columns })
	}
	if !fits(r.Durations) {
		return nil, errors.New("the answer lacks durations for the stops that were sent")
	} else if !fits(r.Distances) {
		return nil, errors.New("the answer lacks distances for the stops that were sent")
	}
	for from, row := range r.Durations {
		for to, seconds := range row {
			legs = append(legs, router.LegOf(seconds, r.Distances[from][to]))
		}
	}
	return legs, nil
}

// Edition implements [router.Service]. A map has one only if osrm-extract was given --data_version.
func (c *Client) Edition(ctx context.Context, place router.Point) (string, error) {
	r, err := c.askTable(ctx, []router.Point{place}, []router.Point{place})
	return r.DataVersion, err
}
