#!/usr/bin/env bash
# Packs the last commit as target/holdfast-VERSION.tar.gz.
# With --check, also runs the demo from that archive and from a clone, both outside the checkout.
set -euo pipefail
root=$(CDPATH='' cd -- "$(dirname "$0")/.." && pwd -P)
fail() { echo "release: $*" >&2; exit 1; }

case "$*" in '' | --check) ;; *) fail "The only option is --check." ;; esac
git -C "$root" rev-parse --verify --quiet HEAD >/dev/null || fail "$root is not a git checkout."
[ -z "$(git -C "$root" status --porcelain)" ] || echo "release: Changes that are not committed are left out." >&2

name=holdfast-$(git -C "$root" show HEAD:pom.xml | sed -nE 's|^  <version>(.*)</version>|\1|p')
archive=$root/target/$name.tar.gz
mkdir -p "$root/target"
git -C "$root" archive --prefix="$name/" --output="$archive" HEAD
echo "Wrote $archive"
[ $# -gt 0 ] || exit 0

# The space in the name is part of the check.
scratch=$(mktemp -d "${TMPDIR:-/tmp}/holdfast release.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

demo() {
  local started=$SECONDS
  (cd "$scratch" && "$2/holdfast" demo) >"$scratch/demo.log" 2>&1 || {
    tail -n 30 "$scratch/demo.log" >&2
    fail "The demo failed in the $1."
  }
  echo "The $1 built and ran the demo in $((SECONDS - started)) seconds."
}

tar -xzf "$archive" -C "$scratch"
demo archive "$scratch/$name"
git clone --quiet "file://$root" "$scratch/clone"
demo clone "$scratch/clone"
