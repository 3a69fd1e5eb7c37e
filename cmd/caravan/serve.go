package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

// serving is the serve command.
type serving struct {
	*app
	http      server.Options
	queue     jobs.Options
	nats      connectionFlags
	cert, key string
	mebibytes int
}

func (a *app) serveCommand() *cobra.Command {
	s := &serving{app: a, mebibytes: 32}
	s.http.Limits = server.Limits{Stops: 10_000, Time: time.Hour, Rate: 500}
	command := &cobra.Command{
		Use:   "serve",
		Short: "Serve the planning page, and plan over HTTP",
		Long: `Serve the planning page, and plan over HTTP.

Open the address in a browser for the page. Programs can use it in the place of VROOM's server, or for jobs.
The routes are described at /openapi.json. Ctrl-C stops the server; its jobs go on when it is started again.`,
		Example: `  caravan serve
  caravan serve --osrm http://localhost:5000 --store /var/lib/caravan
  CARAVAN_TOKEN=secret caravan serve --http 0.0.0.0:3000 --nats a:4222,b:4222,c:4222`,
		Args: takes(),
		RunE: func(command *cobra.Command, _ []string) error { return s.run(command.Context()) },
	}
	s.register(command.Flags())
	return command
}

func (s *serving) register(flags *pflag.FlagSet) {
	flags.StringVar(&s.http.Address, "http", "127.0.0.1:3000", "listen at this `ADDR`, as host:port")
	flags.StringVar(&s.queue.Folder, "store", "", "keep the jobs in this `DIR` (default in the user's cache folder)")
	registerThreads(flags, &s.queue.Threads)
	registerRoads(flags, &s.http.Read)
	registerGeocoder(flags, &s.http.Read)

	flags.StringVar(&s.http.Token, "http-token", "",
		"ask clients for this `TOKEN`; needed beyond loopback ($CARAVAN_TOKEN)")
	flags.StringVar(&s.cert, "http-cert", "", "serve HTTPS with this certificate `FILE`")
	flags.StringVar(&s.key, "http-key", "", "the certificate's private key `FILE`")
	flags.StringArrayVar(&s.http.Hosts, "allow-host", nil, "answer under this host `NAME` too (may be repeated)")
	flags.StringArrayVar(&s.http.Origins, "allow-origin", nil,
		"let the pages of this `ORIGIN` call, such as https://example.com, or * (may be repeated)")

	count, limits := parse.Count[int], &s.http.Limits
	flags.Var(parse.Flag(&s.mebibytes, count), "max-body", "refuse a request of more than `N` MiB (default 32)")
	flags.Var(parse.Flag(&limits.Stops, count), "max-stops", "refuse a day of more than `N` stops (default 10000)")
	flags.Var(parse.Flag(&limits.Time, parse.Duration), "max-time", "refuse a search past this `DURATION` (default 1h)")
	flags.Var(parse.Flag(&s.queue.MaxWaiting, count), "max-queue",
		"let `N` searches of about one length wait (default 1000)")
	flags.Var(parse.Flag(&limits.Rate, parse.Amount), "max-rate", "take `N` posts a second from one address (default 500)")
	flags.Var(parse.Flag(&s.queue.Keep, parse.Duration), "keep",
		"keep a job for this `DURATION` after its end (default 24h)")
	s.nats.register(flags,
		"keep the jobs on the NATS servers at `URL`, for other servers and workers to share ($NATS_URL)")
}

func (s *serving) run(ctx context.Context) error {
	if err := s.complete(); err != nil {
		return usageError{err}
	}
	front, err := server.New(s.http)
	if err != nil {
		return usageError{err}
	}
	if threads := s.queue.Threads; threads > 0 && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads) // searches of different lengths run side by side, and must share these cores
	}
	queue, err := jobs.Open(ctx, s.queue)
	if err != nil {
		return err
	}
	if s.queue.Folder != "" {
		s.queue.Log.Info("store opened", "folder", s.queue.Folder)
	}
	both, ctx := errgroup.WithContext(ctx)
	if err = front.Listen(); err == nil {
		both.Go(func() error { return queue.Run(ctx) })
		both.Go(func() error { return front.Serve(ctx, queue) })
	}
	return errors.Join(err, both.Wait(), queue.Close())
}

// complete fills in what the flags leave open.
func (s *serving) complete() (err error) {
	const mostMebibytes = 2048
	level := slog.LevelInfo
	if s.quiet {
		level = slog.LevelWarn
	}
	log := slog.New(slog.NewJSONHandler(os.Stderr, &slog.HandlerOptions{Level: level}))
	s.http.Log, s.queue.Log, s.queue.MaxTime, s.http.Version = log, log, s.http.Limits.Time, buildVersion()
	s.http.Token, s.http.Limits.Body = cmp.Or(s.http.Token, os.Getenv("CARAVAN_TOKEN")), int64(s.mebibytes)<<20
	switch {
	case s.mebibytes > mostMebibytes:
		return usagef("--max-body is in MiB, and may be %d at most", mostMebibytes)
	case (s.cert == "") != (s.key == ""):
		return errors.New("for HTTPS, give both --http-cert and --http-key")
	case s.cert != "":
		certificate, err := tls.LoadX509KeyPair(s.cert, s.key)
		if s.http.Certificate = &certificate; err != nil {
			return usagef("--http-cert and --http-key: %w", err)
		}
	}
	return s.chooseStore()
}

func (s *serving) chooseStore() error {
	s.queue.Connection = s.nats.connection(s.queue.Folder == "")
	switch hasFolder, hasURL := s.queue.Folder != "", s.queue.Connection.URL != ""; {
	case hasFolder && hasURL:
		return errors.New("the jobs are kept either in --store or on --nats; give only one of the two")
	case hasFolder || hasURL:
		return nil
	}
	folder, err := os.UserCacheDir()
	if err != nil {
		return usagef("there is no place for the jobs (%w); give --store", err)
	}
	s.queue.Folder = filepath.Join(folder, "caravan-jobs")
	return nil
}
