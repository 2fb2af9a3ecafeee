# shellcheck shell=bash source-path=SCRIPTDIR
# What the scripts of release.package share. Only the list of artifacts may go to stdout.
# shellcheck source=start.sh
. "$(dirname "$0")/shared/start.sh"

# report_artifacts TYPE PATH...
report_artifacts() {
	local type=$1 path separator=
	shift
	printf '['
	for path; do
		printf '%s{"path": "%s", "type": "%s"}' "$separator" "$(printf '%s\n' "$path" | sed 's/[\\"]/\\&/g')" "$type"
		separator=', '
	done
	echo ']'
}
