package format

import (
	"bytes"
	"context"
	"io"
	"slices"
	"time"

	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// Locating adds to what [Locate] does.
type Locating struct {
	// Copies are the paths of files that [Located.Copy] has given, in which a person may have corrected positions. An
	// address that one of them has placed is not asked about. The first counts most.
	Copies []string
	// Progress, if set, is called before each request, with how many of the addresses that the cache lacks are done. The
	// pause is how long the server has to be left alone, if it has failed or said so.
	Progress func(done, total int, pause time.Duration)
}

// Located is a table of stops whose addresses have been looked up.
type Located struct {
	// Rows counts those that had an address and no position, and Unplaced those of them that still have none.
	Rows, Unplaced int
	// Copied is the first of [Locating.Copies] that already has all that [Located.Copy] would add, or empty.
	Copied string

	name   string
	file   []byte
	lookup *lookup
}

// Locate is the slow part of a [Read] with [Options.Geocoder], for a caller that wants to show progress and to keep the
// positions. Addresses that are doubtful or unknown are no error here, but in [Located.Read].
func Locate(ctx context.Context, name string, r io.Reader, opts Options, how Locating) (*Located, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	} else if opts.Geocoder == nil {
		return nil, inputErrorf("", "addresses need a geocoder")
	}
	var file bytes.Buffer
	list, err := readAddresses(ctx, name, io.TeeReader(r, &file), opts)
	if err != nil {
		return nil, public(err)
	}
	l := &lookup{list: list}
	copies, err := readCopies(ctx, list, how.Copies, opts)
	if err != nil {
		return nil, public(err)
	}
	l.recall(copies)
	if err := l.ask(ctx, opts.Geocoder.client, opts, how.Progress); err != nil {
		return nil, err
	}
	located := &Located{name: name, file: file.Bytes(), lookup: l}
	for _, s := range list.Sites {
		if s.Sought() {
			if located.Rows++; !s.Placed {
				located.Unplaced++
			}
		}
	}
	if i := slices.IndexFunc(copies, func(c tableCopy) bool { return c.has(list) }); i >= 0 {
		located.Copied = copies[i].path
	}
	return located, nil
}

// LocateFile is [Locate] for a path.
func LocateFile(ctx context.Context, path string, opts Options, how Locating) (*Located, error) {
	return withFile(path, func(r io.Reader) (*Located, error) { return Locate(ctx, path, r, opts, how) })
}

func readAddresses(ctx context.Context, name string, r io.Reader, opts Options) (*sheet.AddressList, error) {
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, err
	}
	if !isTable(src.Head()) {
		return nil, source.Errorf(name, "this file has no addresses; --geocode is for a table of stops")
	}
	return sheet.ReadAddresses(src, opts.forTables()), src.Err()
}

// Read is [Read] for the table as it was when it was located, and asks the geocoder nothing. It takes the same options.
func (l *Located) Read(ctx context.Context, opts Options) (*Problem, error) {
	opts.Geocoder = &Geocoder{done: l.lookup}
	return Read(ctx, l.name, bytes.NewReader(l.file), opts)
}

// Copy returns the file with the positions filled in, and a column of what was found for each address. All else stays
// as it was: the kind of file, its encoding and separator, and every other cell and sheet.
func (l *Located) Copy(ctx context.Context) ([]byte, error) {
	if l.Rows == 0 {
		return bytes.Clone(l.file), nil
	}
	return l.lookup.list.Edits().Copy(ctx, l.file)
}
