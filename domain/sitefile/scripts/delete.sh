# shellcheck shell=sh
# Removes $1, even a folder if $3 is "true", unless the base path $2 depends on it.
linked=''

# Fails if the doomed entry is on the way to $1, through any links. Entries are
# compared by device and inode, so that no spelling of a path gets past.
spares() (
	step=$1
	while :; do
		[ "$(fact %d:%i %d:%i "${step:-/}")" != "$doomed" ] || exit 1
		[ -n "$step" ] || exit 0
		if [ -L "$step" ] && [ -e "$step" ]; then
			follow_link "$step"
			spares "$linked" || exit 1
		fi
		step=${step%/*}
	done
)

if [ -e "$1" ] || [ -L "$1" ]; then
	doomed=$(fact %d:%i %d:%i "$1") || fail 'stat cannot tell whether it holds the base path'
	spares "$2" || exit 68
else
	echo missing
fi
if [ "$3" = true ]; then
	rm -rf "$1"
else
	[ -L "$1" ] || [ ! -d "$1" ] || fail 'it is a folder, which needs --recursive'
	rm -f "$1"
fi
