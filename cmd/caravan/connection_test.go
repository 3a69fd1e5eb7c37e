package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
)

func connectionOf(t *testing.T, line string, useURLVariable bool) actors.Connection {
	var f connectionFlags
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	f.register(flags, "")
	if err := flags.Parse(strings.Fields(line)); err != nil {
		t.Fatal(err)
	}
	return f.connection(useURLVariable)
}

func TestEachFlagOverrulesItsVariable(t *testing.T) {
	for name := range strings.FieldsSeq("URL TOKEN USER PASSWORD CREDS NKEY CERT KEY CA") {
		t.Setenv("NATS_"+name, name)
	}
	want := actors.Connection{
		URL: "URL", Token: "TOKEN", User: "USER", Password: "PASSWORD",
		Credentials: "CREDS", NKey: "NKEY", Cert: "CERT", Key: "KEY", CA: "CA",
	}
	if got := connectionOf(t, "", true); got != want {
		t.Errorf("the variables give %+v", got)
	}
	if got := connectionOf(t, "", false); got.URL != "" {
		t.Errorf("NATS_URL was used unasked: %+v", got)
	}

	const line = "--server a --token b --user c --password d --creds e --nkey f --tlscert g --tlskey h --tlsca i"
	want = actors.Connection{
		URL: "a", Token: "b", User: "c", Password: "d", Credentials: "e", NKey: "f", Cert: "g", Key: "h", CA: "i",
	}
	if got := connectionOf(t, line, true); got != want {
		t.Errorf("the flags give %+v", got)
	}
}
