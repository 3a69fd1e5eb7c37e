package bus

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/subjects"
)

// remedies says what to change, by the words of a server's error. nats.go has no value for several of them.
var remedies = []struct{ words, remedy string }{
	{"authorization violation", "check the token, the user and the password, or the credentials"},
	{"authentication expired", "renew the credentials"},
	{"authentication revoked", "get new credentials"},
	{"maximum account active connections", "raise the account's max_connections, or stop other clients"},
	{"maximum connections", "raise the server's max_connections, or stop other clients"},
	{"maximum subscriptions", "raise max_subscriptions, of the server or of the account, to 10 for each client"},
	{"maximum payload", "raise max_payload, of the server or of the account"},
	{"maximum control line", "raise the server's max_control_line"},
}

func remedyFor(err error) string {
	for _, r := range remedies {
		if strings.Contains(strings.ToLower(err.Error()), r.words) {
			return r.remedy
		}
	}
	return ""
}

func refusal(what string, err error) error {
	if remedy := remedyFor(err); remedy != "" {
		return fmt.Errorf("%w %s: %w; %s", ErrRefused, what, err, remedy)
	}
	return fmt.Errorf("%w %s: %w", ErrRefused, what, err)
}

// isDenial reports whether a server has refused one thing, and left the connection open.
func isDenial(err error) bool {
	return errors.Is(err, nats.ErrPermissionViolation) || errors.Is(err, nats.ErrMaxSubscriptionsExceeded)
}

var violation = regexp.MustCompile(`for (Publish|Subscription) .*?"([^"]*)"`)

// denial returns the use of what a user may not do, and an error that says what to allow.
func denial(err error) (use, error) {
	match := violation.FindStringSubmatch(err.Error())
	if match == nil {
		return vital, refusal("a subscription", err)
	}
	subject, verb, preposition := match[2], "publish", "on"
	use := useOf(subject)
	if match[1] == "Subscription" {
		if verb, preposition = "subscribe", "to"; use == forRich {
			use = vital // no worker could find this run
		}
	}
	family, _, _ := strings.Cut(subject, ".")
	if strings.HasPrefix(subject, subjects.Prefix) {
		family = subjects.Prefix
	}
	return use, fmt.Errorf("%w this user the permission to %s %s %q; allow %q under its %s permissions",
		ErrRefused, verb, preposition, subject, family+".>", verb)
}

// A use is what a subject is for.
type use string

// The uses that a run can do without, worded as what follows from that.
const (
	vital     use = ""
	forStores use = "large instances go straight from the solver to each worker"
	forRich   use = "only runs of plain days are found"
	forEnd    use = "workers notice the end of a run by its silence"
	forNotes  use = "the solver is not told what a worker lacks"
	forOthers use = "an actor that asked for its replies there gets none"
	// A user without JetStream leaves no stores, so a refusal to list them only says that there is nothing to do.
	forSweep use = "nothing is missed"
)

// useOf counts as vital only what the permissions of every release have had to allow.
func useOf(subject string) use {
	ours := strings.HasPrefix(subject, subjects.Prefix)
	switch {
	case subject == "$JS.API.STREAM.NAMES":
		return forSweep
	case strings.HasPrefix(subject, "$O."), strings.Contains(subject, "."+storePrefix+"caravan-"):
		return forStores
	case subject == subjects.DiscoverRich:
		return forRich
	case ours && strings.HasSuffix(subject, ".end"):
		return forEnd
	case ours && strings.HasSuffix(subject, ".note"):
		return forNotes
	case ours, strings.HasPrefix(subject, nats.InboxPrefix), strings.HasPrefix(subject, "$JS."):
		return vital
	default:
		return forOthers
	}
}
