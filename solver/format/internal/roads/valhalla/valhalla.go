// Package valhalla speaks to a Valhalla server.
package valhalla

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

// What a server allows unless told otherwise: 2,500 pairs in a table, and 20 places in the route of a car.
const side, waypoints = 50, 20

// costings has Valhalla's way to travel for its own names, and for those of OSRM and openrouteservice.
var costings = map[string]string{
	"auto": "auto", "": "auto", "car": "auto", "driving-car": "auto",
	"bicycle": "bicycle", "bike": "bicycle", "cycling-regular": "bicycle",
	"pedestrian": "pedestrian", "foot": "pedestrian", "foot-walking": "pedestrian",
	"truck": "truck", "driving-hgv": "truck",
	"bus": "bus", "taxi": "taxi", "motorcycle": "motorcycle", "motor_scooter": "motor_scooter",
}

// Costing returns Valhalla's name for a profile, or "" if it has none.
func Costing(profile string) string { return costings[profile] }

// A Client is a [router.Service].
type Client struct {
	server  url.URL
	costing string
}

// New takes the server's URL, and a profile. The URL may overrule that, as http://host:8002?costing=truck does.
func New(address, profile string) (*Client, error) {
	server, err := router.ParseURL(address)
	if err != nil {
		return nil, err
	}
	costing := Costing(cmp.Or(server.Query().Get("costing"), profile))
	if costing == "" {
		return nil, errors.New("the profile is none of Valhalla's; end the URL with ?costing= and one of auto, " +
			"bicycle, bus, motor_scooter, motorcycle, pedestrian, taxi and truck")
	}
	return (&Client{server: server}).With(costing), nil
}

// With returns a client of the same server for another costing.
func (c *Client) With(costing string) *Client {
	server, query := c.server, c.server.Query()
	query.Del("costing")
	server.RawQuery = query.Encode()
	return &Client{server, costing}
}

func (c *Client) String() string { return fmt.Sprintf("Valhalla (%s) at %s", c.costing, c.server.Host) }

// Key implements [router.Service].
func (c *Client) Key() string { return "valhalla " + c.costing + " " + c.server.String() }

// Limits implements [router.Service].
func (c *Client) Limits() (int, int) { return side, waypoints }

type location struct {
	Lon float64 `json:"lon"`
	Lat float64 `json:"lat"`
}

func locations(places []router.Point) []location {
	list := make([]location, len(places))
	for i, place := range places {
		list[i].Lon, list[i].Lat = place.Degrees()
	}
	return list
}

func (c *Client) ask(ctx context.Context, action string, request map[string]any, reply any) error {
	request["costing"], request["units"] = c.costing, "kilometers"
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	answer, err := router.Ask(ctx, c.urlOf(action), body)
	if err != nil {
		return err
	}
	return decode(answer, reply)
}

func (c *Client) urlOf(action string) url.URL {
	u := c.server
	u.Path += "/" + action
	return u
}

// Valhalla's codes of errors.
const tooManyLocations, tooFarApart, unconnected, noPath = 150, 154, 170, 442

func decode(answer router.Reply, reply any) error {
	if answer.Status == http.StatusOK && json.Unmarshal(answer.Body, reply) == nil {
		return nil
	}
	var failure struct {
		Code  int `json:"error_code"`
		Error string
	}
	switch err := json.Unmarshal(answer.Body, &failure); {
	case err != nil || failure.Code == 0:
		return fmt.Errorf("the answer (HTTP %d) is not from Valhalla", answer.Status)
	case failure.Code == tooManyLocations:
		return router.ErrTooBig
	case failure.Code == tooFarApart:
		return router.ErrTooFar
	case failure.Code == unconnected, failure.Code == noPath:
		return router.ErrNoRoute
	}
	return fmt.Errorf("the server answers with error %d: %.200q", failure.Code, failure.Error)
}

// Edition implements [router.Service]. A server need not offer its status, and then has no edition.
func (c *Client) Edition(ctx context.Context, _ router.Point) (string, error) {
	answer, err := router.Ask(ctx, c.urlOf("status"), nil)
	var status struct {
		Version  string
		Modified int64 `json:"tileset_last_modified"`
	}
	if err == nil && decode(answer, &status) == nil && status.Modified != 0 {
		return fmt.Sprint(status), nil
	}
	return "", err
}
