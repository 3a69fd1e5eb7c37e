package main

import (
	"cmp"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format"
)

// Where VROOM looks for a router unless told otherwise.
const defaultProfile, defaultHost, defaultPort = "car", "0.0.0.0", "5000"

// addRouters takes the values of -r, -a and -p.
func addRouters(roads *format.Roads, kind string, hostFlags, portFlags []string) error {
	urls, err := routerURLs(hostFlags, portFlags)
	if err != nil {
		return err
	}
	switch kind {
	case "osrm":
		roads.OSRM = urls
		for profile := range urls { // as VROOM does, for a proxy that picks the server by the path
			urls[profile] += "/table/v1/" + url.PathEscape(profile)
		}
	case "valhalla":
		roads.Valhalla = urls
	default:
		return usagef("-r asks for the router %.60q, and Caravan supports only osrm and valhalla", kind)
	}
	if slices.ContainsFunc(slices.Concat(hostFlags, portFlags), lacksProfile) {
		urls[""] = urls[defaultProfile]
	}
	return roads.Validate()
}

func lacksProfile(value string) bool {
	return !strings.Contains(value, ":") || strings.HasPrefix(value, "[")
}

// routerURLs joins the values of -a and -p, each of which may begin with a profile.
func routerURLs(hostFlags, portFlags []string) (urls map[string]string, err error) {
	hosts, ports, urls := byProfile(hostFlags), byProfile(portFlags), map[string]string{}
	for _, named := range []map[string]string{hosts, ports, {defaultProfile: ""}} {
		for profile := range named {
			urls[profile], err = routerURL(cmp.Or(hosts[profile], defaultHost), cmp.Or(ports[profile], defaultPort))
			if err != nil {
				return nil, err
			}
		}
	}
	return urls, nil
}

func byProfile(values []string) map[string]string {
	named := map[string]string{}
	for _, value := range values {
		if profile, rest, _ := strings.Cut(value, ":"); !lacksProfile(value) {
			named[profile] = rest
		} else {
			named[defaultProfile] = value
		}
	}
	return named
}

// routerURL takes a host that may end with a path.
func routerURL(address, port string) (string, error) {
	host, path, _ := strings.Cut(address, "/")
	bracketed, scheme := strings.HasPrefix(host, "["), "http://"
	switch {
	case !isPort(port):
		return "", usagef("-p has %.60q, which is no port", port)
	case host == "" || isPort(host) || strings.Contains(host, ":") && !bracketed:
		return "", usagef("-a takes [PROFILE:]HOST, with no http:// and no port; give the port with -p, where 443 means TLS")
	case port == "443":
		scheme = "https://"
	}
	return strings.TrimRight(scheme+net.JoinHostPort(strings.Trim(host, "[]"), port)+"/"+path, "/"), nil
}

func isPort(text string) bool {
	_, err := strconv.ParseUint(text, 10, 16)
	return err == nil
}
