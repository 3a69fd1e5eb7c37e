#!/bin/sh
# Walks through the planning page in Chromium, and fails if axe-core finds anything serious. It needs npm.
# An argument names some of the screens, as desktop-5.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --no-audit --prefix "$work" axe-core@4.14.1
cd "$(dirname "$0")"
AXE=$work/node_modules/axe-core/axe.min.js go test -run "OnEachScreen/${1:-}" .
