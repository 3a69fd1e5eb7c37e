#!/bin/sh
# Runs three NATS servers with JetStream on loopback, until Ctrl-C. They are built from the version that go.mod pins.
#
# PORT is the first of the three client ports, and the servers reach each other 2000 ports higher.
# Their streams are kept in STORE if it is set, and are otherwise removed at the end.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
first=${PORT:-4222}
work=$(mktemp -d)
servers=

stop() {
	# shellcheck disable=SC2086 # one word for each process
	kill $servers 2>/dev/null || true
	wait
	rm -rf "$work"
}
trap stop EXIT
trap 'exit 0' INT TERM

go -C "$here" build -o "$work/nats-server" github.com/nats-io/nats-server/v2

route() { echo "nats://127.0.0.1:$((first + 2000 + $1))"; }
export ROUTES="[$(route 0), $(route 1), $(route 2)]"

for i in 0 1 2; do
	# The server reads each value as a piece of its configuration, so a path needs quotes of its own.
	SERVER_NAME=caravan-$i CLIENT_PORT=$((first + i)) ROUTE_PORT=$((first + 2000 + i)) \
		STORE_DIR="'${STORE:-$work}/caravan-$i'" "$work/nats-server" --config "$here/loopback.conf" &
	servers="$servers $!"
	echo "caravan-$i is process $!, at nats://127.0.0.1:$((first + i))"
done
wait
