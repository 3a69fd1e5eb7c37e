package format

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads/geocode"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// A Geocoder asks a Nominatim server for the positions of the stops that have only an address. It is safe for
// concurrent use, and keeps to its rate over all calls. Each address that is doubtful or unknown is a [Fault].
// Its answers are kept in [Roads.Cache], and it writes no other file.
type Geocoder struct {
	client *geocode.Client
	done   *lookup // if set, the server is not asked again
}

// NewGeocoder takes the URL of a server, and the most requests that it may get in a second. A server that is not your
// own allows 1 at most. Parameters of the URL, such as a key or countrycodes=nl, go with each request.
func NewGeocoder(url string, rate float64) (*Geocoder, error) {
	client, err := geocode.New(url, rate)
	if err != nil {
		return nil, err
	}
	return &Geocoder{client: client}, nil
}

// attach lets a reader of tables look up addresses. What it returns tells the problem of that.
func (g *Geocoder) attach(
	ctx context.Context, src *source.Source, opts Options, tables *sheet.Options,
) func(*problem.Problem) {
	var l *lookup
	if g != nil {
		tables.Locate = func(list *sheet.AddressList) {
			if l = g.done; l == nil {
				l = &lookup{list: list}
				if src.StopOn(l.ask(ctx, g.client, opts, nil)) {
					return
				}
			}
			list.Sites = l.list.Sites
			l.report(src)
		}
	}
	return func(p *problem.Problem) {
		if l != nil {
			p.Notes = append(p.Notes, l.notes...)
		}
	}
}

// A lookup places the sites of one table, and keeps what there is to say of that.
type lookup struct {
	list             *sheet.AddressList
	faults, warnings []source.Fault
	notes            []string
}

// toCheck starts the match of a site that has been left without a position.
const toCheck = "CHECK: "

func (l *lookup) ask(
	ctx context.Context, client *geocode.Client, opts Options, progress func(done, total int, pause time.Duration),
) error {
	search := geocode.Search{Areas: l.list.Areas, Progress: progress}
	if opts.Roads != nil && opts.Roads.Cache != "" {
		search.Cache = filepath.Join(opts.Roads.Cache, "addresses")
	}
	var open []*sheet.Site
	for i := range l.list.Sites {
		if s := &l.list.Sites[i]; s.Placed {
			search.Others = append(search.Others, geocode.Point{Lat: s.Lat, Lon: s.Lon})
		} else if !s.Given && s.Match == "" {
			open, search.Addresses = append(open, s), append(search.Addresses, s.Address)
		}
	}
	if open == nil {
		return nil
	}
	result, err := client.Find(ctx, search)
	if err != nil {
		return err
	}
	var rough []string
	for i, verdict := range result.Verdicts {
		if l.settle(open[i], verdict); verdict.Rough() {
			rough = append(rough, open[i].Address)
		}
	}
	note := fmt.Sprintf("%s from the geocoder at %s", phrase.Count(len(open), "position"), client.Host())
	l.notes = append(l.notes, strings.TrimSuffix(note+"; "+result.Credit, "; "))
	if rough != nil {
		l.warnf(0, "an address without a house number is placed anywhere on its street: %s", phrase.QuoteAll(rough))
	}
	if result.CacheErr != nil {
		l.warnf(0, "the geocoder's answers could not be kept, and will be asked for again: %v", result.CacheErr)
	}
	return nil
}

func (l *lookup) settle(s *sheet.Site, v geocode.Verdict) {
	if v.Doubt != "" {
		l.doubt(s, v.Doubt+candidates(v.Places))
		return
	}
	found := v.Places[0]
	s.Placed, s.Lat, s.Lon, s.Match = true, found.Lat, found.Lon, found.Label
	if v.Rough() {
		s.Match = "The street only: " + s.Match
	}
	if s.Line == 0 {
		l.notes = append(l.notes, "the address of --depot is taken as "+strconv.Quote(found.Label))
	}
}

func (l *lookup) doubt(s *sheet.Site, why string) {
	what := fmt.Sprintf("%.100q has no position", s.Address)
	if s.Line == 0 {
		what = fmt.Sprintf("--depot %.100q is no row's id, so give it as LAT,LON or as a better address", s.Address)
	}
	s.Match, l.faults = toCheck+why, append(l.faults, source.Fault{Line: s.Line, Cause: what + ": " + why})
}

func candidates(places []geocode.Place) string {
	const most = 3
	var text strings.Builder
	for i, p := range places[:min(len(places), most)] {
		lead := map[bool]string{true: "; is it", false: " or"}[i == 0]
		fmt.Fprintf(&text, "%s %s, %s (%s)", lead, phrase.Decimal(p.Lat, 6), phrase.Decimal(p.Lon, 6), p.Label)
	}
	if len(places) > most {
		fmt.Fprintf(&text, " or one of %d more", len(places)-most)
	}
	if len(places) > 0 {
		text.WriteString("?")
	}
	return text.String()
}

func (l *lookup) warnf(line int, format string, args ...any) {
	l.warnings = append(l.warnings, source.Fault{Line: line, Cause: fmt.Sprintf(format, args...)})
}

// report lists every fault, however many: each has cost a request, and needs a person.
func (l *lookup) report(src *source.Source) {
	for _, warning := range l.warnings {
		src.Warnf(warning.Line, "%s", warning.Cause)
	}
	src.Faults = append(src.Faults, l.faults...)
}
