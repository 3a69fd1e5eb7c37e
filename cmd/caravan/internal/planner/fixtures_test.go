package planner_test

import (
	"os"
	"testing"

	"github.com/caravan/caravan/cmd/caravan/internal/planner/stage"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

func TestMain(m *testing.M) {
	code := m.Run()
	browser.Stop()
	os.Exit(code)
}

// serve runs the real server until the test ends, or until stop is called.
func serve(t testing.TB, o server.Options, folder string) (url string, stop func()) {
	t.Helper()
	url, end, err := stage.Serve(o, folder)
	if err != nil {
		t.Fatal(err)
	}
	stop = func() {
		if err := end(); err != nil {
			t.Error(err)
		}
	}
	t.Cleanup(stop)
	return url, stop
}

// open shows the page of a new server. Each tab has its own storage.
func open(t testing.TB) *browser.Tab {
	t.Helper()
	url, _ := serve(t, server.Options{}, t.TempDir())
	return browser.Open(t, url)
}
