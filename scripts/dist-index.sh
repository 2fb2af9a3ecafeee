#!/bin/sh
# Writes the checksums and the Homebrew formula for the packages in dist/.
set -eu
cd "$(dirname "$0")/../dist"

if command -v sha256sum >/dev/null; then
	sha256sum homeboy_* >checksums.txt
else
	shasum -a 256 homeboy_* >checksums.txt
fi
../bin/homeboy-package formula "${REPOSITORY:-}" "$PWD"
ls -1
