#!/bin/sh
# Checks the JSDoc types of the page's scripts. It needs npm; building Caravan does not.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R "$(dirname "$0")/page" "$work"
cd "$work"
npm install --silent --prefix . typescript@7.1.2 @types/leaflet@1.9.23 uplot@1.6.32
node_modules/.bin/tsc --project page/jsconfig.json
