package format

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/roads/geocode"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// A tableCopy is a table that has been given positions before. Its sites are by the key of their address.
type tableCopy struct {
	path  string
	sites map[string][]sheet.Site
}

// readCopies fails on a position that cannot be read, if it is wanted: somebody has typed it to be used.
func readCopies(ctx context.Context, list *sheet.AddressList, paths []string, opts Options) ([]tableCopy, error) {
	wanted := map[string]bool{}
	for _, s := range list.Sites {
		if s.Sought() {
			wanted[geocode.Key(s.Address)] = true
		}
	}
	var copies []tableCopy
	for i := 0; i < len(paths) && len(wanted) > 0; i++ {
		earlier, err := withFile(paths[i], func(r io.Reader) (*sheet.AddressList, error) {
			return readAddresses(ctx, paths[i], r, opts)
		})
		if err != nil {
			return nil, err
		}
		c := tableCopy{paths[i], map[string][]sheet.Site{}}
		for _, s := range earlier.Sites {
			switch key := geocode.Key(s.Address); {
			case !wanted[key] || s.Line == 0:
			case s.Given && !s.Placed:
				const cause = "the position cannot be read; give the latitude and the longitude in degrees, each in its cell"
				return nil, &source.Error{File: c.path, Faults: []source.Fault{{Line: s.Line, Cause: cause}}}
			default:
				c.sites[key] = append(c.sites[key], s)
			}
		}
		copies = append(copies, c)
	}
	return copies, nil
}

// placesOf returns the different positions that the copy has for a site: those of its own row if that can be told, and
// otherwise those of its address.
func (c tableCopy) placesOf(s sheet.Site) []sheet.Site {
	found := slices.Clone(c.sites[geocode.Key(s.Address)])
	for _, differs := range []func(sheet.Site) bool{
		func(other sheet.Site) bool { return !other.Placed },
		func(other sheet.Site) bool { return other.Name != s.Name },
		func(other sheet.Site) bool { return other.Name != s.Name || other.Line != s.Line },
	} {
		if closer := slices.DeleteFunc(slices.Clone(found), differs); len(closer) > 0 {
			found = closer
		}
	}
	return slices.CompactFunc(slices.DeleteFunc(found, func(other sheet.Site) bool { return !other.Placed }), samePlace)
}

func samePlace(a, b sheet.Site) bool {
	return a.Placed == b.Placed && phrase.Round(a.Lat, 6) == phrase.Round(b.Lat, 6) &&
		phrase.Round(a.Lon, 6) == phrase.Round(b.Lon, 6)
}

// has reports whether each row that was sought is in the copy as it is now, or has been filled in from there.
func (c tableCopy) has(list *sheet.AddressList) bool {
	return !slices.ContainsFunc(list.Sites, func(s sheet.Site) bool {
		return s.Sought() && !slices.ContainsFunc(c.sites[geocode.Key(s.Address)], func(other sheet.Site) bool {
			return other.Line == s.Line && (samePlace(s, other) || s.Placed && !other.Placed && len(c.placesOf(s)) == 1)
		})
	})
}

// recall places the sites that the copies know.
func (l *lookup) recall(copies []tableCopy) {
	taken := map[string]int{}
	for i := range l.list.Sites {
		if s := &l.list.Sites[i]; s.Sought() {
			taken[l.recallSite(s, copies)]++
		}
	}
	for _, c := range copies {
		if n := taken[c.path]; n > 0 {
			l.notes = append(l.notes, phrase.Count(n, "position")+" from "+c.path)
		}
	}
}

// recallSite returns the path of the copy that has placed the site, or "".
func (l *lookup) recallSite(s *sheet.Site, copies []tableCopy) (from string) {
	for _, c := range copies {
		switch places := c.placesOf(*s); {
		case len(places) == 0:
		case from == "" && len(places) > 1:
			l.doubt(s, "rows with this address have different positions in "+c.path)
			return ""
		case from == "":
			from, s.Placed, s.Lat, s.Lon, s.Match = c.path, true, places[0].Lat, places[0].Lon, places[0].Match
			if s.Match == "" || strings.HasPrefix(s.Match, toCheck) {
				s.Match = sheet.GivenByHand
			}
		case !slices.ContainsFunc(places, func(other sheet.Site) bool { return samePlace(*s, other) }):
			l.warnf(s.Line, "the position is from %s; %s:%d has another, which is not used, so delete that row or file",
				from, c.path, places[0].Line)
			return from
		}
	}
	return from
}
