# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# An install that changes the live folder itself. A copy goes to the vault
# first, and returns if the install fails or its client is lost. The file
# "guard" in the work folder names that copy until the outcome is recorded.

# hand_upload NAME FOLDER: move the upload to a new private folder.
hand_upload() {
	# Open to all, as /tmp is, since other users' deploys may stage there too.
	[ -d "${2%/*}" ] || { mkdir -p "${2%/*}" && chmod 1777 "${2%/*}"; }
	{ ln -s "$2" "$work/upload" && mkdir -m 700 "$2" && mv "$work/new/$name/$1" "$2/"; } || fail "cannot put the upload in ${2%/*}"
}

# guard KEEP: keep a copy of what is live as that release. Owned paths stay
# hard links, which costs no space; every other file is copied over its link.
guard() {
	require_lock
	if exists "$live"; then
		old=$work/old/$name
		if cp -al "$live" "$old" 2>/dev/null; then
			(cd "$live" && shipped -type f ! -path '*\\*' -exec sh -c "$copy_files" "$old" '{}' +)
		else
			discard "$old" && cp -pR "$live" "$old"
		fi || fail "cannot keep a copy of $live"
		{ discard "$vault/$1" && echo "$1" >"$work/guard" && move_release "$work/old" "$vault/$1"; } || fail "cannot keep a copy of $live"
	else
		echo absent >"$work/guard"
	fi
}

# shipped ACTION...: find, over the paths that are neither owned nor volatile.
shipped() { eval "find . \\( $owned -o $volatile \\) -prune -o \"\$@\""; }

# return_owned: give back the owned paths that the install removed or replaced.
return_owned() (
	read -r keep <"$work/guard" && cd "$vault/$keep/$name" 2>/dev/null || exit 0
	each_owned return_one
)

return_one() {
	if [ -d "$1" ] && [ ! -L "$1" ] && [ -d "$live/$1" ]; then
		# The folder is discarded next, so only a whole search will do.
		inside=$(find "$1" ! -type d -exec printf '%s//\n' {} + 2>/dev/null) && printf '%s\n' "$inside" | each return_path
	else
		return_path "$1"
	fi && discard "$1"
}

return_path() {
	# shellcheck disable=SC3013 # every sh has -ef, and POSIX has since 2024
	[ "$1" -ef "$live/$1" ] || { discard "$live/$1" && make_folder "$live/${1%/*}" && mv "$1" "$live/$1"; }
}

# dress_live OWNER DIR_MODE FILE_MODE: as dress, for what the install left.
dress_live() (
	cd "$live" 2>/dev/null || exit 0
	problem=$(shipped -exec chown -h -- "$1" '{}' + 2>&1) ||
		warn "could not give the files to $1: ${problem##*: }"
	problem=$({
		{ [ -z "$2" ] || shipped -type d -exec chmod -- "$2" '{}' +; } &&
			{ [ -z "$3" ] || shipped -type f -exec chmod -- "$3" '{}' +; }
	} 2>&1) || warn "could not set modes: ${problem##*: }"
)

# show_installed NUMBER: list what is live, as the record of that release.
show_installed() {
	list "$holder" >"$work/records/$1.list" || fail "cannot read all of $live"
	say staged
	cat "$work/records/$1.list"
}

# undo_install: the install's client is gone, so stop it and restore the copy.
undo_install() {
	for job in "$work"/job.*; do
		case $job in *.out | *.err) ;; *) stop KILL ;; esac
	done
	narrow_to ''
	read -r kept <"$work/guard"
	rm -f "$work"/records/*
	if [ "$kept" = absent ]; then
		withdraw
	elif exists "$vault/$kept"; then
		return_owned && (switch_over abandoned "$kept") >/dev/null && prune abandoned
	fi
}
