# shellcheck shell=sh
# Describes what is in the folder $2. With "list" as $1 that is everything but what
# the remaining arguments prune. Otherwise it is the names on standard input, each
# ended by a zero byte, and one that cannot be read is left out.
question=$1 folder=$2
shift 2

# No path holds two slashes in a row, so they can end a name that has line breaks.
if stat -c %s / >/dev/null 2>&1; then
	option=-c format='%f %s %Y %n//'
elif stat -f %z / >/dev/null 2>&1; then
	option=-f format='%Xp %z %m %N//'
else
	echo '--update needs the stat command: install it, or copy without --update' >&2
	exit 2
fi

if [ "$question" = list ]; then
	cd "$folder" || exit 2
	exec find . "$@" -exec stat "$option" "$format" {} +
fi
cd "$folder" 2>/dev/null || exec cat >/dev/null
case $question in
facts) set -- stat "$option" "$format" ;;
sums) if command -v sha256sum >/dev/null; then set -- sha256sum; else set -- shasum -a 256; fi ;;
links)
	# shellcheck disable=SC2016 # for the next shell
	set -- sh -c 'for name; do printf "%s\0" "$name"; readlink "$name"; printf "\0"; done' sh
	;;
esac
xargs -0 "$@" 2>/dev/null
exec cat >/dev/null
