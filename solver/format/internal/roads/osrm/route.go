package osrm

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// Route fetches the way along some stops from the server's route service, as a polyline of precision 5.
func (c *Client) Route(ctx context.Context, stops []vrp.Stop) (string, error) {
	defer c.http.CloseIdleConnections()
	polyline, err := c.askRoute(ctx, stops)
	if err != nil {
		return "", fmt.Errorf("OSRM at %s: %w", c.Host(), withoutURL(err))
	}
	return polyline, nil
}

func (c *Client) askRoute(ctx context.Context, stops []vrp.Stop) (string, error) {
	places := make([]string, len(stops))
	for i, stop := range stops {
		places[i] = fmt.Sprintf("%.6f,%.6f", stop.X, stop.Y)
	}
	u := *c.service
	u.Path = strings.Replace(u.Path, "/table/v1/", "/route/v1/", 1) + "/" + strings.Join(places, ";")
	u.RawQuery = strings.TrimPrefix(u.RawQuery+"&overview=full&continue_straight=false", "&")
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, u.String(), nil)
	if err != nil {
		return "", err
	}
	response, err := c.http.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	var r struct {
		Code, Message string
		Routes        []struct{ Geometry string }
	}
	switch err := json.NewDecoder(io.LimitReader(response.Body, maxReply)).Decode(&r); {
	case err == nil && r.Code != "" && r.Code != "Ok":
		return "", fmt.Errorf("the server answers %.40q: %.200q", r.Code, r.Message)
	case err != nil || len(r.Routes) == 0 || r.Routes[0].Geometry == "":
		return "", fmt.Errorf("the answer (HTTP %d) is not from OSRM's route service", response.StatusCode)
	}
	return r.Routes[0].Geometry, nil
}
