#!/usr/bin/env bash
# Gets Homeboy's binaries, then hands over to homeboy-action. macOS runs this with Bash 3.2.
set -euo pipefail

cd "${GITHUB_WORKSPACE:-.}"
work=$(mktemp -d "${RUNNER_TEMP:-${TMPDIR:-/tmp}}/homeboy-bin.XXXXXX")
bin=$work/bin
mkdir "$bin"

# say LEVEL MESSAGE escapes the message, so that an input cannot start a workflow command.
say() {
	local message=${2//%/%25}
	message=${message//$'\r'/%0D}
	printf '::%s::%s\n' "$1" "${message//$'\n'/%0A}"
}

fail() {
	say error "$1"
	exit 1
}

build() {
	(cd -- "$1" && go build -buildvcs=false -o "$bin/" ./apps/cli/cmd/homeboy ./apps/action/cmd/homeboy-action)
}

# fetch URL FILE returns 1 only if there is no such file, so that an outage never looks like no release.
fetch() {
	local status
	status=$(curl --silent --show-error --location --retry 3 --connect-timeout 30 --max-time 600 \
		--output "$2" --write-out '%{http_code}' --url "$1") || fail "Cannot download $1."
	case $status in
	200) ;;
	404) return 1 ;;
	*) fail "Cannot download $1: the server answered $status." ;;
	esac
}

sha256() {
	if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

platform() {
	uname -sm | tr 'A-Z ' 'a-z_' | sed 's/x86_64$/amd64/; s/aarch64$/arm64/'
}

# download returns 1 if there is no such release. Being a condition, it checks each step itself.
download() {
	[ -n "${HOMEBOY_ACTION_REPOSITORY:-}" ] || return 1
	local releases=$GITHUB_SERVER_URL/$HOMEBOY_ACTION_REPOSITORY/releases from listed sum archive
	case $version in
	latest) from=$releases/latest/download ;;
	*[!A-Za-z0-9.+-]*) fail "The input version: '$version' is neither latest nor a version such as 1.2.0." ;;
	*) from=$releases/download/v${version#v} ;;
	esac
	fetch "$from/checksums.txt" "$work/checksums.txt" || return 1
	listed=$(grep -E -m 1 "^[0-9a-f]{64} [ *]homeboy_[A-Za-z0-9.+-]+_$(platform)\.tar\.gz$" "$work/checksums.txt") ||
		fail "The release $version has no archive for $(platform). Use the input source or binary-path."
	sum=${listed:0:64} archive=${listed:66}
	fetch "$from/$archive" "$work/archive" || fail "The release $version lacks $archive."
	[ "$(sha256 <"$work/archive")" = "$sum" ] || fail "$archive does not match its checksum, so it was not run."
	tar -xzf "$work/archive" -C "$bin" || fail "Cannot unpack $archive."
}

release_or_checkout() {
	origin=release
	download && return
	origin=source
	say warning "Found no release $version to download, so the action builds its own checkout."
	build "$GITHUB_ACTION_PATH/../.." || fail "Cannot build Homeboy, which needs Go and a C compiler."
}

use_prebuilt() {
	[ -f "$1" ] || fail "The input binary-path: $1 is not a file."
	local folder
	folder=$(cd -- "$(dirname -- "$1")" && pwd)
	chmod +x -- "$1" 2>/dev/null || true # Workflow artifacts lose their modes.
	if [ -f "$folder/homeboy-action" ]; then
		bin=$folder
		[ -x "$bin/homeboy-action" ] || chmod +x "$bin/homeboy-action"
	else
		release_or_checkout # For homeboy-action alone, which runs the commands with the given binary.
	fi
	origin=prebuilt
	PATH=$folder:$PATH
}

version=${INPUT_VERSION:-latest}
if [ -n "${INPUT_BINARY_PATH:-}" ]; then
	use_prebuilt "$INPUT_BINARY_PATH"
elif [ -z "${INPUT_SOURCE:-}" ]; then
	release_or_checkout
elif build "$INPUT_SOURCE"; then
	origin=source
else
	say warning "Cannot build Homeboy from $INPUT_SOURCE, so the action falls back to the release $version."
	release_or_checkout
	origin=fallback
fi

# Extensions' scripts and later steps can call homeboy too.
[ "$origin" = prebuilt ] || PATH=$bin:$PATH
[ -z "${GITHUB_PATH:-}" ] || printf '%s\n' "${PATH%%:*}" >>"$GITHUB_PATH"
HOMEBOY_BINARY_SOURCE=$origin exec "$bin/homeboy-action"
