package router

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// fewPlaces are as quickly asked for as a stored table is checked.
	fewPlaces = 50
	// A table is used for so long after its oldest leg was fetched, or for less if its map has no edition.
	lifetime, shortLifetime = 7 * 24 * time.Hour, 24 * time.Hour
	// A table is used if it has one in so many of the day's places. Less would save little, and pass its age on.
	worthwhile = 4

	tableSuffix, partSuffix = ".table", ".part"
)

// A cache is a folder of tables, as one day uses it. A file is complete before it gets its name, and never changes
// afterwards, so that any number of processes may share the folder without locks.
type cache struct {
	folder    string
	service   Service
	now       time.Time
	report    *Table
	mostBytes int64
	mostFiles int
	lifetime  time.Duration
}

func newCache(root string, service Service, now time.Time, report *Table) cache {
	return cache{filepath.Join(root, "tables"), service, now, report, 1 << 30, 200, lifetime}
}

// fill takes what it can of a grid from a stored table and the rest from the server, and stores the whole. Its errors
// are the server's: a failure of the cache is only a warning.
func (c cache) fill(ctx context.Context, g grid) error {
	edition, err := c.service.Edition(ctx, g.places[0])
	if err != nil {
		return err
	}
	if edition == "" {
		c.lifetime = shortLifetime
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %q %q", tableVersion, c.service.Key(), edition))
	prefix := fmt.Sprintf("%x-", digest[:12])
	old, known, err := c.recall(ctx, prefix, g)
	if err != nil || known != nil && !slices.Contains(known, false) {
		return err
	}
	// The probe comes first, so that it is out of date if any leg is.
	fresh := head{fetched: c.now, places: g.places}
	if fresh.probe, err = c.probe(ctx, g.places); err != nil {
		return err
	}
	if err := g.fill(ctx, c.service, known); err != nil {
		return err
	}
	if known != nil {
		fresh.fetched = old.fetched
	}
	if err := c.store(prefix, fresh, g); err != nil {
		c.warn("the table of travel cannot be kept in the cache", err)
	} else if known != nil && shared(old.places, g.places) == len(old.places) {
		c.remove(old.path)
	}
	c.trim()
	return nil
}

// recall copies the legs of the best stored table, and returns which places it had: nil if there is none to trust.
func (c cache) recall(ctx context.Context, prefix string, g grid) (old stored, known []bool, err error) {
	old, count := c.closest(prefix, g.places)
	if count*worthwhile < len(g.places) {
		return old, nil, nil
	}
	probe, err := c.probe(ctx, old.places)
	if err != nil {
		return old, nil, err
	}
	if probe != old.probe {
		c.note("%s no longer gives the times that are in the cache, so it was asked anew", c.service)
		c.remove(old.path)
		return old, nil, nil
	}
	if known, err = old.copyTo(g); err != nil {
		c.drop(old.path, err)
		return old, nil, nil
	}
	_ = os.Chtimes(old.path, c.now, c.now) // only so that it is among the last to go
	c.note("travel between %d of the %d places is from the cache, as fetched on %s", count, len(g.places),
		old.fetched.Format(time.DateOnly))
	return old, known, nil
}

// closest returns the stored table that has the most of some places, and how many it has.
func (c cache) closest(prefix string, places []Point) (best stored, most int) {
	for _, file := range c.files() {
		if !strings.HasPrefix(file.Name(), prefix) || !strings.HasSuffix(file.Name(), tableSuffix) {
			continue
		}
		switch table, err := openStored(filepath.Join(c.folder, file.Name())); {
		case err != nil:
			c.drop(table.path, err)
		case c.now.Sub(table.fetched).Abs() > c.lifetime:
			c.remove(table.path)
		default:
			if count := shared(places, table.places); count > most {
				best, most = table, count
			}
		}
	}
	return best, most
}

func shared(places, sorted []Point) (count int) {
	for _, place := range places {
		if _, found := find(sorted, place); found {
			count++
		}
	}
	return count
}

// probe asks for the legs between a few of some places. They tell of new speeds, which a map's edition does not.
func (c cache) probe(ctx context.Context, places []Point) (legs [probeSide * probeSide]Leg, err error) {
	few := make([]Point, probeSide)
	for i := range few {
		few[i] = places[i*(len(places)-1)/(probeSide-1)]
	}
	err = grid{few, legs[:]}.fill(ctx, c.service, nil)
	return legs, err
}

func (c cache) store(prefix string, h head, g grid) error {
	if size := fileSize(len(g.places)); size > c.mostBytes {
		return fmt.Errorf("it would take %d MiB, and the limit is %d", size>>20, c.mostBytes>>20)
	}
	if err := os.MkdirAll(c.folder, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(c.folder, prefix+"*"+partSuffix)
	if err != nil {
		return err
	}
	if err = errors.Join(writeTable(file, h, g), file.Close()); err == nil {
		err = os.Rename(file.Name(), strings.TrimSuffix(file.Name(), partSuffix)+tableSuffix)
	}
	if err != nil {
		c.remove(file.Name())
	}
	return err
}

// trim keeps the tables that were last used, within the limits, and clears away what a dead process had half written.
func (c cache) trim() {
	var bytes int64
	var count int
	for _, file := range c.files() {
		age, path := c.now.Sub(file.ModTime()), filepath.Join(c.folder, file.Name())
		switch filepath.Ext(path) {
		case partSuffix:
			if age > time.Hour {
				c.remove(path)
			}
		case tableSuffix:
			if bytes, count = bytes+file.Size(), count+1; bytes > c.mostBytes || count > c.mostFiles || age > lifetime {
				c.remove(path)
			}
		}
	}
}

// files lists the folder's files, the last used first. A folder that cannot be read is told of when it is written to.
func (c cache) files() (files []fs.FileInfo) {
	entries, _ := os.ReadDir(c.folder)
	for _, entry := range entries {
		if file, err := entry.Info(); err == nil && file.Mode().IsRegular() {
			files = append(files, file)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}

// drop gives up a table that cannot be read. That another process has removed it is no fault.
func (c cache) drop(path string, err error) {
	if !errors.Is(err, fs.ErrNotExist) {
		c.warn("a table in the cache cannot be read, and is not used", err)
		c.remove(path)
	}
}

func (c cache) remove(path string) {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.warn("an old table cannot be removed from the cache", err)
	}
}

func (c cache) note(format string, args ...any) {
	c.report.Notes = append(c.report.Notes, fmt.Sprintf(format, args...))
}

// warn leaves out the path: a service passes its warnings on to its clients.
func (c cache) warn(what string, err error) {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	} else if withPaths, ok := errors.AsType[*os.LinkError](err); ok {
		err = withPaths.Err
	}
	if warning := fmt.Sprintf("%s: %v", what, err); !slices.Contains(c.report.Warnings, warning) {
		c.report.Warnings = append(c.report.Warnings, warning)
	}
}
