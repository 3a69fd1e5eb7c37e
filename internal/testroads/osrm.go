package testroads

import (
	"os/exec"
	"testing"
)

// OSRM starts a server for the profile "car", "bicycle" or "foot", with any further flags of osrm-routed, and returns
// its URL.
func OSRM(t testing.TB, profile string, flags ...string) string {
	rules := installed(t, "osrm/share/profiles/"+profile+".lua")
	folder := mapFolder(t)
	run(t, folder, installed(t, "osrm/bin/osrm-extract"), "-t", "1", "-p", rules, "town.osm")
	run(t, folder, installed(t, "osrm/bin/osrm-partition"), "-t", "1", "town.osrm")
	run(t, folder, installed(t, "osrm/bin/osrm-customize"), "-t", "1", "town.osrm")
	return serve(t, folder, func(port string) *exec.Cmd {
		args := append([]string{"town.osrm", "-a", "MLD", "-t", "2", "-i", "127.0.0.1", "-p", port}, flags...)
		return exec.Command(installed(t, "osrm/bin/osrm-routed"), args...)
	})
}
