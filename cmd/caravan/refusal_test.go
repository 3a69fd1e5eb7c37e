//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// configuredServer starts a server with a configuration, and returns the file too.
func configuredServer(t *testing.T, config string, flags ...string) (natsProcess, string) {
	file := filepath.Join(t.TempDir(), "server.conf")
	configure(t, file, config)
	return startServer(t, "s", append(flags, "--config", file)...), file
}

// configure repeats the server's name, which a reload may not change.
func configure(t *testing.T, file, config string) { writeFile(t, file, "server_name: s\n"+config) }

// leastPermissions returns the manual's users, each of whom has its name for a password.
func leastPermissions(t *testing.T) string {
	block := regexp.MustCompile("(?s)```text\n(authorization .*?)```")
	users := block.FindStringSubmatch(readFile(t, "../../docs/cluster.md"))
	return strings.NewReplacer("$SOLVER_PASSWORD", "solver", "$WORKER_PASSWORD", "worker").Replace(users[1])
}

func as(user string, server natsProcess) string {
	return "nats://" + user + ":" + user + "@" + server.address
}

func TestTheLeastPermissionsOfTheManualAreEnough(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{nil, {"--jetstream", "--store_dir", t.TempDir()}} {
		server, _ := configuredServer(t, leastPermissions(t), flags...)
		worker, folder := workOn(t, as("worker", server)), workFolder(t)
		solve := solveOn(t, folder, as("solver", server), time.Hour, "--record", "run.rec")
		awaitRecorded(t, folder, "ruin-recreate/1@")
		solve.signal(os.Interrupt).exits(exitOK)
		worker.says("left run .*: the run is over")
		worker.signal(os.Interrupt).exits(exitOK)
		if said := solve.output() + worker.output(); strings.Contains(said, "NATS refuses") {
			t.Error(said)
		}
	}
}

// awaitRecorded waits until the warehouse has taken a message with that text.
func awaitRecorded(t *testing.T, folder, text string) {
	t.Helper()
	waitUntil(t, "the recording has "+text, func() bool {
		recording, _ := os.ReadFile(filepath.Join(folder, "run.rec")) // it may not be there yet
		return strings.Contains(string(recording), text)
	})
}

func TestTheManualsPermissionsForStreamsAreEnough(t *testing.T) {
	t.Parallel()
	more := regexp.MustCompile("--stream` \\|.*publish `(.*)` and `(.*)` \\|")
	config := leastPermissions(t)
	for _, row := range more.FindAllStringSubmatch(readFile(t, "../../docs/cluster.md"), -1) {
		config = strings.Replace(config, "publish: [", `publish: ["`+row[1]+`", "`+row[2]+`", `, 1)
	}
	server, _ := configuredServer(t, config, "--jetstream", "--store_dir", t.TempDir())
	folder := workFolder(t)
	solveOn(t, folder, as("solver", server), time.Minute, "--iterations", "3000", "--stream", "kept").exits(exitOK)
	caravan(t, folder, "replay --stream kept --nats", as("solver", server)).exits(exitOK).says("are as recorded")
}

func user(permissions string) string {
	return "authorization {users = [{user: ann, password: ann, permissions: {" + permissions + "}}]}\n"
}

func account(settings string) string {
	return "accounts {A {users = [{user: ann, password: ann}], " + settings + "}}\n"
}

// A run of an hour that ends by itself has ended at once.
func TestARefusalEndsARunAndSaysWhatToChange(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ config, flags, want string }{
		{user(`publish: {deny: "caravan.>"}`), "", `publish on "caravan.v1.\w+.events"; allow "caravan.v1.>"`},
		{user(`publish: {deny: "caravan.v1.*.in.offer"}`), "", `publish on "caravan.v1.\w+.in.offer"`},
		{user(`subscribe: {deny: "caravan.v1.*.in.report"}`), "", `subscribe to "caravan.v1.\w+.in.report"`},
		{user(`subscribe: {deny: "caravan.v1.discover"}`), "", `subscribe to "caravan.v1.discover"`},
		{user(`publish: {deny: "$JS.>"}`), "--stream s", `publish on "\$JS.API.STREAM.CREATE.s"; allow "\$JS.>"`},
		{user(`publish: {deny: "caravan.v1.*.journal"}`), "--stream s", `publish on "caravan.v1.\w+.journal"`},
		{"max_payload: 512", "", "more than 512 bytes; raise max_payload"},
		{account("limits {max_payload: 512}"), "", "more than 512 bytes; raise max_payload"},
		{"max_subscriptions: 2", "", "raise max_subscriptions"},
		{account("limits {max_subscriptions: 2}"), "", "raise max_subscriptions"},
		{account("jetstream: false"), "--stream s", "the stream s: .* it needs JetStream"},
		{account("jetstream {max_file: 30KB}"), "--stream s", "more of the stream s: .* limits on storage"},
	} {
		server, _ := configuredServer(t, c.config, "--jetstream", "--store_dir", t.TempDir())
		solve := solveOn(t, workFolder(t), as("ann", server), time.Hour, strings.Fields(c.flags+" -q")...)
		solve.says("caravan: .*NATS refuses.*" + c.want)
		solve.exits(exitFailed)
		server.kill()
	}
}

func TestARefusalEndsAWorker(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		user(`publish: {deny: "caravan.>"}`):   `publish on "caravan.v1.discover"`,
		user(`subscribe: {deny: "_INBOX.>"}`):  `subscribe to "_INBOX.\w+"; allow "_INBOX.>"`,
		account("limits {max_connections: 1}"): "raise the account's max_connections",
	} {
		server, _ := configuredServer(t, config)
		connect(t, as("ann", server))
		worker := workOn(t, as("ann", server))
		worker.says("caravan: .*NATS refuses.*" + want)
		worker.exits(exitFailed)
	}
}

func TestARefusalInTheMiddleOfARunKeepsItsPlan(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		user(`publish: {deny: "caravan.>"}`):                   "permission to publish",
		"authorization {users = [{user: bob, password: bob}]}": "check the token, the user and the password",
	} {
		server, file := configuredServer(t, user(""))
		solve := solveOn(t, workFolder(t), as("ann", server), time.Hour)
		solve.says(totalsPattern)
		configure(t, file, config)
		server.signal(syscall.SIGHUP)
		solve.says("caravan: NATS refuses.*" + want)
		requireNoWorse(t, solve.Dir, "plan.sol", solve.exits(exitFailed).output())
	}
}
