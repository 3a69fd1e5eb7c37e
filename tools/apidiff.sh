#!/usr/bin/env bash
# Fails if a public package has changed in a way that can break a program written against a released commit.
set -euo pipefail
cd "$(dirname "$0")/.."
release=${1:?usage: tools/apidiff.sh COMMIT}

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
	echo "This clone lacks the commit $release. If it is shallow, run: git fetch --unshallow" >&2
	exit 2
fi

old=$(mktemp -d)
trap 'rm -rf "$old"' EXIT
git archive "$release" | tar -x -C "$old"

apidiff=$(go tool -modfile=tools/apidiff.mod -n apidiff)
module=$(go list -m)
# It names each internal package that it skips.
run() { "$apidiff" -m "$@" "$module" 2> >(grep -v '^Ignoring internal package' >&2); }

(cd "$old" && run -w api)
breaks=$(run -incompatible "$old/api") # it exits with 0 whatever it finds
if [ -n "$breaks" ]; then
	printf 'These changes break programs written against %s:\n%s\n' "$release" "$breaks" >&2
	exit 1
fi
echo "The public packages keep all that $release exports."
