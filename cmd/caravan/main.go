// Caravan plans delivery routes with time windows. Run "caravan --help", or see docs/cli.md.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// signalEcho is how long a second signal counts as an echo of the first: some wrappers pass each on twice.
const signalEcho = 2 * time.Second

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal ends the search, so that its plan is written. A later one ends the process.
	context.AfterFunc(ctx, func() { time.AfterFunc(signalEcho, restore) })
	os.Exit(run(ctx, os.Args[1:]))
}
