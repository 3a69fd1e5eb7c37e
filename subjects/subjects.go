// Package subjects is Caravan's wire contract: the NATS subjects of a run, the messages on them, and their msgpack
// form. It is all that an actor needs, in any language.
//
// Every message is a msgpack map. A key that is absent has its zero value, and a key that is unknown is skipped.
// Durations are whole nanoseconds. Stops are named by their index in the instance, where 0 is the first depot.
package subjects

import "strings"

// Prefix starts every subject, and holds the version of this contract.
const Prefix = "caravan.v1"

// Discover is where anyone may ask, with an empty request, which runs of plain days are going on. Each sends an
// [Announcement].
const Discover = Prefix + ".discover"

// DiscoverRich is as [Discover], for the runs of all other days. An actor that asks here must refuse an instance with a
// key that it does not know, and give each route its vehicle type.
const DiscoverRich = Discover + ".rich"

// A Run is the id of one search, and names its subjects.
type Run string

// Offers takes an [Offer].
func (r Run) Offers() string { return r.subject("in.offer") }

// Requests takes a [Request], and answers with a [Reply].
func (r Run) Requests() string { return r.subject("in.request") }

// Reports takes a [Report].
func (r Run) Reports() string { return r.subject("in.report") }

// Inbox matches all that the warehouse takes.
func (r Run) Inbox() string { return r.subject("in.*") }

// Instance takes a [Fetch], and answers with a [Chunk].
func (r Run) Instance() string { return r.subject("instance") }

// Events carries each [Event], to whoever listens.
func (r Run) Events() string { return r.subject("events") }

// End carries the last [Event] alone, for whoever would rather not be sent every plan.
func (r Run) End() string { return r.subject("end") }

// Notes takes a [Note].
func (r Run) Notes() string { return r.subject("note") }

// Journal carries the bytes of the run's recording to the JetStream stream that keeps it, if there is one.
func (r Run) Journal() string { return r.subject("journal") }

func (r Run) subject(last string) string { return Prefix + "." + string(r) + "." + last }

// Valid reports whether the id is 1 to 64 letters, digits, hyphens and underscores.
func (r Run) Valid() bool { return isName(string(r), "") }

// ValidName reports whether an actor or a method may be called so: as a [Run] may, and with any of "./@" too.
func ValidName(name string) bool { return isName(name, "./@") }

func isName(name, extra string) bool {
	const longest = 64
	return name != "" && len(name) <= longest && !strings.ContainsFunc(name, func(c rune) bool {
		plain := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '-' || c == '_'
		return !plain && !strings.ContainsRune(extra, c)
	})
}
