// Package testroads starts the real OSRM and Valhalla on loopback, with the map of a made-up town.
//
// The task "roads" installs them in .venv/roads, and CARAVAN_ROADS may name another such folder. Without them, a test
// that asks for one is skipped.
package testroads

import (
	"cmp"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"
)

// installed returns the path of one of the programs' files.
func installed(t testing.TB, path string) string {
	_, here, _, _ := runtime.Caller(0)
	folder := cmp.Or(os.Getenv("CARAVAN_ROADS"), filepath.Join(filepath.Dir(here), "../../.venv/roads"))
	if _, err := os.Stat(filepath.Join(folder, path)); err != nil {
		t.Skipf("%s is not installed; the task roads installs it", path)
	}
	return filepath.Join(folder, path)
}

// mapFolder returns a new folder with town.osm. Its path is short enough for a socket.
func mapFolder(t testing.TB) string {
	folder, err := os.MkdirTemp("", "roads") //nolint:usetesting // a test's own folder has the test's long name
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(folder)) })
	must(t, os.WriteFile(filepath.Join(folder, "town.osm"), []byte(townMap()), 0o600))
	return folder
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t testing.TB, folder, program string, args ...string) {
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", filepath.Base(program), err, output)
	}
}

// serve starts a server on a free port, and returns its URL once it answers. It is stopped when the test ends.
func serve(t testing.TB, folder string, command func(port string) *exec.Cmd) string {
	log, err := os.Create(filepath.Join(folder, "log"))
	must(t, err)
	defer log.Close()
	for range 3 { // another process may take the port first
		port := freePort(t)
		server, ended := command(port), make(chan struct{})
		server.Dir, server.Stdout, server.Stderr = folder, log, log
		must(t, server.Start())
		go func() {
			_ = server.Wait()
			close(ended)
		}()
		t.Cleanup(func() {
			_ = server.Process.Kill()
			<-ended
		})
		if url := "http://127.0.0.1:" + port; answers(url, ended) {
			return url
		}
	}
	output, _ := os.ReadFile(log.Name())
	t.Fatalf("the server did not start:\n%s", output)
	return ""
}

func freePort(t testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

func answers(url string, ended <-chan struct{}) bool {
	const patience = time.Minute
	client := http.Client{Timeout: patience, Transport: &http.Transport{DisableKeepAlives: true}}
	for late := time.After(patience); ; {
		if response, err := client.Get(url + "/status"); err == nil {
			return response.Body.Close() == nil
		}
		select {
		case <-ended:
			return false
		case <-late:
			return false
		case <-time.After(20 * time.Millisecond):
		}
	}
}
