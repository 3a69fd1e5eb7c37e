#!/bin/sh
# Lints the page's scripts, and checks their layout and their JSDoc types. With --write it first mends what it can.
# It needs npm; building Caravan does not.
set -eu
page=$(cd "$(dirname "$0")/page" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --no-audit --prefix "$work" \
	@biomejs/biome@2.6.11 typescript@7.1.2 @types/leaflet@1.9.23 uplot@1.6.32
cd "$page"
"$work/node_modules/.bin/biome" check --error-on-warnings "$@"
cp -R "$page" "$work" # beside the libraries' types
"$work/node_modules/.bin/tsc" --project "$work/page/jsconfig.json"
