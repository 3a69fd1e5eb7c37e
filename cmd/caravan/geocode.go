package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
)

// registerGeocoder adds the flags that turn addresses into positions. They may come in either order.
func registerGeocoder(flags *pflag.FlagSet, o *format.Options) {
	url, rate := "", 1.0
	renew := func() (err error) {
		if url != "" {
			o.Geocoder, err = format.NewGeocoder(url, rate)
		}
		return err
	}
	flags.Func("geocode", "ask the Nominatim server at `URL` for the positions of addresses", func(text string) error {
		if url = text; url == "" {
			o.Geocoder = nil
		}
		if err := renew(); err != nil {
			return discreetError{fmt.Errorf("--geocode: %w", err)}
		}
		return nil
	})
	flags.Func("geocode-rate", "ask it at most `N` times a second; more than 1 is for a server of your own (default 1)",
		func(text string) (err error) {
			if rate, err = parse.Amount(text); err != nil {
				return err
			}
			return renew()
		})
}

// A locatedDay is a table of stops whose addresses have been looked up.
type locatedDay struct {
	*format.Located
	file, copy string // the copy is empty if there is none
}

// locate looks up the addresses, if it is asked to, and keeps the positions in a copy of the file. The clock of --time
// stands still meanwhile.
func (a *app) locate(ctx context.Context, file string, options format.Options, all outputs) error {
	if options.Geocoder == nil {
		return nil
	}
	began := time.Now()
	defer func() { a.began = a.began.Add(time.Since(began)) }()
	copies, err := findCopies(file, all)
	if err != nil {
		return err
	}
	how := format.Locating{Copies: copies.later, Progress: a.geocodingProgress()}
	located, err := interruptibly(ctx, func() (*format.Located, error) {
		if file == standardStream {
			return format.Locate(ctx, standardInput, os.Stdin, options, how)
		}
		return format.LocateFile(ctx, file, options, how)
	})
	if a.log.clearStatus(); err != nil {
		if ctx.Err() != nil && options.Roads != nil && options.Roads.Cache != "" {
			return fmt.Errorf("%w; the addresses found so far are kept, and the same command goes on from there", err)
		}
		return err
	}
	if file == standardStream {
		file = standardInput
	}
	a.located = &locatedDay{located, file, located.Copied}
	if located.Rows == 0 {
		a.notef("No row of the stops needs --geocode.")
	} else if located.Copied == "" && copies.next != "" {
		a.keepPositions(ctx, copies.next)
	}
	return nil
}

// keepPositions only warns if it fails, since the day can be planned all the same.
func (a *app) keepPositions(ctx context.Context, path string) {
	content, err := a.located.Copy(ctx)
	if err == nil {
		err = createFile(path, content)
	}
	if err != nil {
		a.warnf("the positions could not be written to %s: %v", path, err)
		return
	}
	if a.located.copy = path; a.located.Unplaced == 0 {
		a.notef("The positions are in %s. What you correct there is used from now on.", path)
	}
}

// read says what to do about the rows that have no position.
func (d *locatedDay) read(ctx context.Context, options format.Options) (*format.Problem, error) {
	problem, err := d.Read(ctx, options)
	if input, is := errors.AsType[*format.InputError](err); !is || input.File != d.file || d.Unplaced == 0 {
		return problem, err
	}
	remedy := "Correct these addresses, or give their rows a lat and a lon"
	if d.copy != "" {
		remedy = fmt.Sprintf("Fill in the positions on these lines of %s, or correct the addresses in %s", d.copy, d.file)
	}
	return nil, fmt.Errorf("%w\nNothing is planned: only %d of %d addresses are placed.\n%s; then run this again",
		err, d.Rows-d.Unplaced, d.Rows, remedy)
}

// geocodingProgress draws a bar on a terminal, and elsewhere writes a line now and then.
func (a *app) geocodingProgress() func(done, total int, pause time.Duration) {
	const every = 10 * time.Second
	if a.quiet {
		return nil
	}
	var began, next time.Time
	return func(done, total int, pause time.Duration) {
		now := time.Now()
		began = cmp.Or(began, now)
		line := fmt.Sprintf("Looking up address %d of %d", done+1, total)
		if pause > 0 {
			line += fmt.Sprintf("; the server is not ready, so waiting %v", pause.Round(time.Second))
		} else if done > 1 {
			left := now.Sub(began) / time.Duration(done-1) * time.Duration(total-done) // the first took no waiting
			line += fmt.Sprintf(", %v left", left.Round(time.Second))
		}
		if a.log.isTerminal() {
			a.log.setStatus(bar(float64(done)/float64(total)) + " " + line)
		} else if pause > 0 || !now.Before(next) {
			next = now.Add(every)
			a.log.printf("%s\n", line)
		}
	}
}
