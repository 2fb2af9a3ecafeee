#!/usr/bin/env bash
# Gets Homeboy's binaries, then hands over to homeboy-action. macOS runs this with Bash 3.2.
# Two earlier steps serve the cache: "plan" names the build that a run would need, and "build" makes it.
set -euo pipefail

cd "${GITHUB_WORKSPACE:-.}"
export -n INPUT_SSH_KEY # No build or download needs it.
work=$(mktemp -d "${RUNNER_TEMP:-${TMPDIR:-/tmp}}/homeboy-bin.XXXXXX")
own_source=${GITHUB_ACTION_PATH:-.}/../..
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
	(cd -- "$1" && GOTOOLCHAIN=auto go build -buildvcs=false -o "$bin/" ./apps/cli/cmd/homeboy ./apps/action/cmd/homeboy-action)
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

hasher=(shasum -a 256)
if command -v sha256sum >/dev/null; then hasher=(sha256sum); fi

sha256() {
	"${hasher[@]}" | cut -d ' ' -f 1
}

platform() {
	uname -sm | tr 'A-Z ' 'a-z_' | sed 's/x86_64$/amd64/; s/aarch64$/arm64/'
}

# The runner keeps an action in _actions/OWNER/REPO/REF. That is surer than
# github.action_ref, which names the outer action when one action uses another.
identify_action() {
	local place='/_actions/([^/]+/[^/]+)/(.+)/apps/action/?$'
	if [[ ${GITHUB_ACTION_PATH:-} =~ $place ]]; then
		export HOMEBOY_ACTION_REPOSITORY=${BASH_REMATCH[1]} HOMEBOY_ACTION_REF=${BASH_REMATCH[2]}
	fi
}

# A tag stands for its release, and one such as v1 for the latest if that is of
# its series. A commit stands for itself, and a branch for the latest release.
choose_version() {
	local ref=${HOMEBOY_ACTION_REF:-} exact='^v?[0-9]+\.[0-9]+\.[0-9]+([-+][A-Za-z0-9.+-]+)?$' partial='^v[0-9]+(\.[0-9]+)?$' commit='^[0-9a-f]{40}$'
	version=${INPUT_VERSION:-latest} series='' pinned=''
	if [ -n "${INPUT_VERSION:-}" ]; then
		return
	elif [[ $ref =~ $exact ]]; then
		version=$ref
	elif [[ $ref =~ $partial ]]; then
		series=${ref#v}.
	elif [[ $ref =~ $commit ]]; then
		version=$ref pinned=yes
	fi
}

# find_release sets from, and fetches the checksums. It returns 1 if there is no such release.
find_release() {
	[ -n "${HOMEBOY_ACTION_REPOSITORY:-}" ] && [ -z "$pinned" ] || return 1
	local releases=$GITHUB_SERVER_URL/$HOMEBOY_ACTION_REPOSITORY/releases
	case $version in
	latest) from=$releases/latest/download ;;
	*[!A-Za-z0-9.+-]*) fail "The input version: '$version' is neither latest nor a version such as 1.2.0." ;;
	*) from=$releases/download/v${version#v} ;;
	esac
	fetch "$from/checksums.txt" "$work/checksums.txt" || return 1
	[ -z "$series" ] || grep -qF "homeboy_$series" "$work/checksums.txt"
}

# download returns 1 if there is no such release. Being a condition, it checks each step itself.
download() {
	local listed sum archive
	find_release || return 1
	listed=$(grep -E -m 1 "^[0-9a-f]{64} [ *]homeboy_[A-Za-z0-9.+-]+_$(platform)\.tar\.gz$" "$work/checksums.txt") ||
		fail "The release $version has no archive for $(platform). Use the input source or binary-path."
	sum=${listed:0:64} archive=${listed:66}
	fetch "$from/$archive" "$work/archive" || fail "The release $version lacks $archive."
	[ "$(sha256 <"$work/archive")" = "$sum" ] || fail "$archive does not match its checksum, so it was not run."
	tar -xzf "$work/archive" -C "$bin" || fail "Cannot unpack $archive."
}

# name_build sets key and kept, by all that a build of the action's checkout depends on.
name_build() {
	local digest
	digest=$({
		getconf GNU_LIBC_VERSION 2>/dev/null || true
		cd -- "$own_source" && find . -name .git -prune -o -type f -print0 | LC_ALL=C sort -z | xargs -0 "${hasher[@]}"
	} | sha256)
	key=homeboy-$(platform)-$digest
	kept=${RUNNER_TEMP:-$work}/$key
}

build_checkout() {
	name_build
	if [ ! -x "$kept/homeboy" ] || [ ! -x "$kept/homeboy-action" ]; then
		build "$own_source" || fail "Cannot build Homeboy, which needs Go and a C compiler."
		rm -rf -- "$kept"
		mv -- "$bin" "$kept"
	fi
	bin=$kept
}

plan() {
	local given=${INPUT_BINARY_PATH:-}
	if [ -n "$given" ]; then
		[ -f "$given" ] && [ ! -f "$(dirname -- "$given")/homeboy-action" ] || return 0
	elif [ -n "${INPUT_SOURCE:-}" ]; then
		return 0
	fi
	find_release && return
	name_build
	printf 'key=%s\npath=%s\n' "$key" "$kept" >>"$GITHUB_OUTPUT"
	command -v go >/dev/null || echo needs-go=true >>"$GITHUB_OUTPUT"
}

release_or_checkout() {
	origin=release
	download && return
	origin=source
	[ -n "$pinned" ] || say warning "Found no release ${series:+${series}x as }$version to download, so the action builds its own checkout."
	build_checkout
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

identify_action
choose_version
case ${1:-} in
plan)
	plan
	exit
	;;
build)
	build_checkout
	exit
	;;
esac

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
INPUT_SSH_KEY=${INPUT_SSH_KEY:-} HOMEBOY_BINARY_SOURCE=$origin exec "$bin/homeboy-action"
