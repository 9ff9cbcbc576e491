#!/bin/sh
# Installs infra/package-lock.json, unless this very lock file is already installed for this kind of machine.
set -eu
cd "$(dirname "$0")/.."

wanted="$(uname -sm) $(cksum <package-lock.json)"
stamp=node_modules/.holdfast-installed
if [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$wanted" ]; then exit 0; fi

if ! command -v npm >/dev/null; then
  echo "npm was not found. Install Node.js 20 or newer." >&2
  exit 1
fi
echo "Installing dynalite, anvil and the Solidity tools into infra/node_modules"
npm ci --loglevel=error
echo "$wanted" >"$stamp"
