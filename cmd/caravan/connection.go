package main

import (
	"cmp"
	"os"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
)

// connectionFlags are those of the nats command, with its environment variables.
type connectionFlags struct {
	given actors.Connection
}

type connectionSetting struct {
	flag, variable, usage string
	value                 *string
}

func credentialSettings(c *actors.Connection) []connectionSetting {
	return []connectionSetting{
		{"token", "NATS_TOKEN", "authentication `TOKEN`", &c.Token},
		{"user", "NATS_USER", "user `NAME`, or with no password a token", &c.User},
		{"password", "NATS_PASSWORD", "the user's `PASSWORD`", &c.Password},
		{"creds", "NATS_CREDS", "credentials `FILE`", &c.Credentials},
		{"nkey", "NATS_NKEY", "NKey seed `FILE`", &c.NKey},
		{"tlscert", "NATS_CERT", "TLS certificate `FILE`", &c.Cert},
		{"tlskey", "NATS_KEY", "TLS private key `FILE`", &c.Key},
		{"tlsca", "NATS_CA", "TLS certificate authority `FILE`", &c.CA},
	}
}

func (f *connectionFlags) register(flags *pflag.FlagSet, usage string) {
	flags.StringVarP(&f.given.URL, "nats", "s", "", usage)
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "server" {
			return "nats"
		}
		return pflag.NormalizedName(name)
	})
	for _, s := range credentialSettings(&f.given) {
		flags.StringVar(s.value, s.flag, "", s.usage+" ($"+s.variable+")")
	}
}

// connection fills in from the environment what the flags leave out. It does so only now, and not as the flags'
// defaults, which --help would print. NATS_URL counts only where the command may use a server unasked.
func (f *connectionFlags) connection(useURLVariable bool) actors.Connection {
	c := f.given
	if useURLVariable {
		c.URL = cmp.Or(c.URL, os.Getenv("NATS_URL"))
	}
	for _, s := range credentialSettings(&c) {
		*s.value = cmp.Or(*s.value, os.Getenv(s.variable))
	}
	if c.User != "" && c.Password == "" {
		c.Token, c.User = cmp.Or(c.Token, c.User), ""
	}
	return c
}
