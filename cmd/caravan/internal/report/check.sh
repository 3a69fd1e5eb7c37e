#!/bin/sh
# Lints the scripts of both pages, and checks their layout and their JSDoc types. With --write it first mends what it
# can. It needs npm; building Caravan does not.
set -eu
report=$(cd "$(dirname "$0")/page" && pwd)
planner=$report/../../planner/page
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --no-audit --prefix "$work" \
	@biomejs/biome@2.6.11 typescript@7.1.2 @types/leaflet@1.9.23 uplot@1.6.32
for folder in "$report" "$planner"; do
	(cd "$folder" && "$work/node_modules/.bin/biome" check --error-on-warnings "$@")
done
cp -R "$report" "$work/page" # beside the libraries' types
cp -R "$planner" "$work/page/planner"
"$work/node_modules/.bin/tsc" --project "$work/page/jsconfig.json"
