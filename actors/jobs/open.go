package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
)

// The defaults of [Options].
const (
	DefaultKeep       = 24 * time.Hour
	DefaultMaxWaiting = 1000
)

const (
	// beat is how often a running job is written at least.
	beat = time.Second
	// clusterLease is the silence after which a process on a cluster counts as dead. It is longer than an election.
	clusterLease = 15 * time.Second
)

// Options tune [Open]. One of Folder and Connection.URL must be set.
type Options struct {
	// Folder keeps the queue of a single process.
	Folder string
	// Connection names servers with JetStream. The processes that open them share one queue, and their workers help with
	// each search of more than a second.
	Connection actors.Connection
	// Threads is how many cores the searches share. Zero means all.
	Threads int
	// Keep is how long a job is kept after its end.
	Keep time.Duration
	// MaxWaiting is how many searches of about one length may wait.
	MaxWaiting int
	// MaxTime, if set, ends a search that has no time of its own.
	MaxTime time.Duration
	// Log, if set, is told of each job and of what goes wrong, without stops or secrets.
	Log *slog.Logger
}

// A Queue is this process's way to the jobs. It may be used from any goroutine.
type Queue struct {
	options Options
	log     *slog.Logger
	lock    *flock.Flock // nil on a cluster
	bus     *bus.Bus
	store   *store
	board   *board
	cores   *cores

	arriving [lanes]atomic.Int64     // jobs that are being stored, and calls of Solve that wait
	ended    map[State]*atomic.Int64 // here

	stop      context.CancelFunc
	following sync.WaitGroup
}

// Open opens a queue, and makes it if there is none. Its jobs are only run during [Queue.Run]. If the options are at
// fault, the error wraps [actors.ErrInvalid].
func Open(ctx context.Context, o Options) (*Queue, error) {
	if (o.Folder == "") == (o.Connection.URL == "") || o.Threads < 0 || o.Keep < 0 || o.MaxWaiting < 0 {
		return nil, fmt.Errorf("%w: a queue needs either a folder or a server, and no negative limit", actors.ErrInvalid)
	}
	o.Threads, o.Keep = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.Keep, DefaultKeep)
	o.MaxWaiting = cmp.Or(o.MaxWaiting, DefaultMaxWaiting)
	q := &Queue{
		options: o, log: cmp.Or(o.Log, slog.New(slog.DiscardHandler)), cores: newCores(o.Threads), stop: func() {},
		ended: map[State]*atomic.Int64{Done: {}, Failed: {}, Cancelled: {}},
	}
	if err := q.open(ctx); errors.Is(err, bus.ErrUsage) {
		return nil, errors.Join(fmt.Errorf("%w: %w", actors.ErrInvalid, err), q.Close())
	} else if err != nil {
		return nil, errors.Join(err, q.Close())
	}
	return q, nil
}

func (q *Queue) open(ctx context.Context) (err error) {
	say := func(line string) { q.log.Warn(line) }
	if q.options.Folder == "" {
		q.board = newBoard(clusterLease)
		q.bus, err = bus.Connect(ctx, bus.Access(q.options.Connection), say)
	} else if err = q.lockFolder(); err == nil {
		q.board = newBoard(0) // whatever is running there, and not here, has lost its process
		q.bus, err = bus.EmbedStore(q.options.Folder, say)
	}
	if err != nil {
		return err
	}
	ledger, err := q.bus.OpenLedger(ctx, streamName, subjectPrefix, version)
	if err != nil {
		return err
	}
	q.store = &store{ledger: ledger, board: q.board, chunkSize: q.bus.ChunkSize()}
	ctx, q.stop = context.WithCancel(context.WithoutCancel(ctx))
	q.following.Go(func() { ledger.Follow(ctx, recordKey("*"), q.board.hear) })
	return nil
}

// lockFolder keeps a second server from the files, which NATS does not. The lock ends with the process.
func (q *Queue) lockFolder() error {
	if err := os.MkdirAll(q.options.Folder, 0o700); err != nil {
		return fmt.Errorf("cannot make the store: %w", err)
	}
	q.lock = flock.New(filepath.Join(q.options.Folder, "lock"))
	switch locked, err := q.lock.TryLock(); {
	case err != nil:
		return fmt.Errorf("cannot lock the store: %w", err)
	case !locked:
		return fmt.Errorf("the store %s is in use by another process; give each its own, or let them share a NATS server",
			q.options.Folder)
	}
	return nil
}

// Close lets go of the store. [Queue.Run] must have returned.
func (q *Queue) Close() error {
	q.stop()
	if q.bus != nil {
		q.bus.Close()
	}
	q.following.Wait()
	if q.lock != nil {
		return q.lock.Unlock()
	}
	return nil
}
