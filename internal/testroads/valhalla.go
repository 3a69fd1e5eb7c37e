package testroads

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Valhalla starts a server that has the default limits, and returns its URL.
func Valhalla(t testing.TB) string {
	script := installed(t, "valhalla/valhalla_build_config.py")
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("Valhalla's configuration needs python3")
	}
	folder := mapFolder(t)
	run(t, folder, "python3", script, "--mjolnir-concurrency", "1", "--mjolnir-id-table-size", "100000", "-o", "town.json")
	path := filepath.Join(folder, "town.json")
	defaults, err := os.ReadFile(path)
	must(t, err)
	// Every file and socket goes into the test's own folder.
	configure := func(port string) {
		own := strings.NewReplacer("/data/valhalla", folder+"/tiles", "ipc:///tmp", "ipc://"+folder,
			"tcp://*:8002", "tcp://127.0.0.1:"+port)
		must(t, os.WriteFile(path, []byte(own.Replace(string(defaults))), 0o600))
	}
	configure("0")
	run(t, folder, installed(t, "valhalla/bin/valhalla_build_tiles"), "-c", path, "town.osm")
	return serve(t, folder, func(port string) *exec.Cmd {
		configure(port)
		return exec.Command(installed(t, "valhalla/bin/valhalla_service"), path, "2")
	})
}
