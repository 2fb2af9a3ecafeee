# shellcheck shell=sh

# plant FOLDER PREFIX NAME TEXT NAME TEXT: write two scripts, in place of any that
# a killed deploy has left. Some hosts run only those of the folder's owner.
plant() {
	[ -d "$1" ] && [ -w "$1" ] || return
	for left in "$1/$2"*.php; do [ ! -e "$left" ] || rm -f "$left"; done
	umask 022
	printf '%s' "$4" >"$1/$3" && printf '%s' "$6" >"$1/$5" || return
	[ "$(id -u)" = 0 ] || return 0
	# shellcheck disable=SC2046 # split into the columns of ls
	set -- "$1/$3" "$1/$5" $(ls -ldnL "$1")
	chown "$5:$6" "$1" "$2" || :
}
