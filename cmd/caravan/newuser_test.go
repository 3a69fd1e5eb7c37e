//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

var newUser = flag.Bool("newuser", false, "also try Caravan as a new user would, which builds it several times")

// asNewUser returns an empty folder outside the checkout, and the checkout's path.
func asNewUser(t *testing.T) (home, checkout string) {
	if !*newUser {
		t.Skip("this builds the program; run the task test:newuser")
	}
	checkout, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	return t.TempDir(), checkout
}

func shell(t *testing.T, folder, script string) *process {
	t.Helper()
	return start(t, folder, "sh", "-exc", script).exits(0)
}

func solvesTheExample(t *testing.T, program, folder string) {
	const day = " configs/example/stops.csv --capacity 40 "
	shell(t, folder, program+" solve"+day+"--time 1s -o routes.xlsx -o plan.html").says(totalsPattern)
	shell(t, folder, program+" check"+day+"routes.xlsx").says("Feasible")
}

func TestNewUserSolvesTheExampleFromAReleaseArchive(t *testing.T) {
	home, checkout := asNewUser(t)
	platform := runtime.GOOS + "/" + runtime.GOARCH
	start(t, checkout, "go", "run", "./tools/release", "-version", "v0.0.1", "-out", home, platform).exits(0)
	shell(t, home, "tar xzf caravan_v0.0.1_*.tar.gz --strip-components 1")
	shell(t, home, "./caravan --version").says("v0.0.1")
	shell(t, home, "grep -q nats-server THIRD-PARTY-NOTICES; grep -q leaflet THIRD-PARTY-NOTICES")
	solvesTheExample(t, "./caravan", home)
}

func TestNewUserSolvesTheExampleFromAClone(t *testing.T) {
	home, checkout := asNewUser(t)
	clone := filepath.Join(home, "caravan")
	start(t, home, "git", "clone", "file://"+checkout, clone).exits(0)
	start(t, clone, "GOBIN="+filepath.Join(home, "bin"), "go", "install", "./cmd/caravan").exits(0)
	solvesTheExample(t, "../bin/caravan", clone)
}

func TestNewUserSolvesTheExampleFromTheirOwnModule(t *testing.T) {
	home, checkout := asNewUser(t)
	const module = "github.com/caravan/caravan"
	writeFile(t, filepath.Join(home, "main.go"), readFile(t, "testdata/newuser/main.go"))
	if err := os.CopyFS(home, os.DirFS(filepath.Join(checkout, "configs/example"))); err != nil {
		t.Fatal(err)
	}
	shell(t, home, "go mod init example.com/planner")
	start(t, home, "go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+checkout).exits(0)
	shell(t, home, "go mod tidy; go run .").says(totalsPattern + ", 0 unserved")
}
