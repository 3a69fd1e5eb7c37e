package main

import (
	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
)

func (a *app) workerCommand() *cobra.Command {
	var nats connectionFlags
	options := actors.WorkOptions{
		Log:  func(line string) { a.notef("%s", line) },
		Warn: a.warn,
	}
	command := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Lend this machine's cores to the runs on a NATS server",
		Long: `Lend this machine's cores to the runs on a NATS server.

A worker needs no file. It joins runs as it finds them, and waits for the next until it is stopped.`,
		Example: `  NATS_TOKEN=secret caravan solve stops.csv --listen 0.0.0.0:4222 --time 5m   # on the host "planner"
  NATS_TOKEN=secret caravan worker --nats planner:4222                        # on each other host`,
		Args: takes(),
		RunE: func(command *cobra.Command, _ []string) error {
			if options.Connection = nats.connection(true); options.Connection.URL == "" {
				return usagef("worker needs a server: give --nats URL, or set NATS_URL")
			}
			return actors.Work(command.Context(), options)
		},
	}
	registerThreads(command.Flags(), &options.Threads)
	nats.register(command.Flags(), "`URL` of the server, or several with commas ($NATS_URL; also --server)")
	return command
}
