# Upgrading a vault of format 1, whose deploys worked in $state/work.TOKEN:
#   new/NAME   what was about to go live
#   old/NAME   what was live, just after a switch
#   loan/      preserved paths, on their way between the two
#   records/   files that enter the vault if the switch happened
#   journal    a switch in progress
#   guard      the release that holds a copy, while a command installs in place

# finish_format1: finish or abandon each interrupted deploy. Safe to run again.
# A release's tree may be left with preserved paths, which the client returns.
finish_format1() {
	for work in "$state"/work.*; do
		exists "$work" || continue
		(
			{ [ ! -s "$work/journal" ] || finish_journal; } && { [ ! -s "$work/guard" ] || finish_guard; }
		) || fail "cannot finish an interrupted deploy; its files are in $work"
		for link in "$work/upload" "$work"; do
			# Only a folder named as ours, should someone else have made the link.
			[ ! -L "$link" ] || case $(readlink "$link") in *homeboy-*) discard "$(readlink "$link")" ;; esac
		done
		retire "$work" "$vault/aside.${work##*.}"
	done
}

# put_away FOLDER NUMBER: the vault may be on another filesystem.
put_away() {
	if exists "$vault/$2" && [ -L "$work" ]; then
		return
	elif [ -L "$work" ]; then
		discard "$vault/$2.part" && cp -pR "$1" "$vault/$2.part" && mv "$vault/$2.part" "$vault/$2"
	else
		discard "$vault/$2" && mv "$1" "$vault/$2"
	fi
}

finish_journal() {
	{ IFS= read -r file; read -r keep; read -r origin; read -r inode; } <"$work/journal"
	aim "${target%/*}" "${target##*/}" "$state" "$file" "$pruned"
	new=$work/new/$name old=$work/old/$name
	if [ -n "$inode" ] && [ -z "$file" ] && exists "$new"; then
		# shellcheck disable=SC2046 # split into the columns of ls
		set -- $(ls -di "$new")
		if exists "$old"; then
			! exists "$live" || { give_back "$live" "$old" . && discard "$live"; } || return
			mv "$new" "$holder/" || return
		elif [ "$1" != "$inode" ]; then
			mv "$new" "$work/old/" || return
		fi
	fi
	if [ -z "$inode" ] || exists "$new"; then
		[ -z "$origin" ] || exists "$vault/$origin" || put_away "$work/new" "$origin" || return
	else
		[ ! -d "$work/loan" ] || give_back "$work/loan" "$live" . || return
		! exists "$old" || put_away "$work/old" "$keep" || return
		set -- "$work"/records/*
		[ ! -e "$1" ] || mv -f "$@" "$vault/" || return
		true >"$work/guard"
	fi
	true >"$work/journal"
}

# The copy holds the preserved paths too. What the command left becomes release 0.
finish_guard() {
	aim "${target%/*}" "${target##*/}" "$state" '' "$pruned"
	read -r keep <"$work/guard"
	if [ "$keep" != absent ] && exists "$vault/$keep/$name"; then
		mkdir -p "$work/left" || return
		! exists "$live" || { discard "$work/left/$name" && mv "$live" "$work/left/"; } || return
		mv "$vault/$keep/$name" "$holder/" || return
	fi
	[ "$keep" = absent ] || [ ! -d "$vault/$keep" ] || rmdir "$vault/$keep" || return
	! exists "$work/left/$name" || put_away "$work/left" 0 || return
	true >"$work/guard"
}

# upgrade LINE: format 1 ignores the log, so only the rename changes the format.
upgrade() {
	require_lock
	rewrite_log "$1" || fail "cannot upgrade the records in $state: No space left on device, or no permission"
	upgraded=$state/v2.${vault##*/v1.}
	mv "$vault" "$upgraded" || fail "cannot upgrade the records in $state"
	vault=$upgraded
	share "$state_owner" "${state%/*}" "$state" "$vault"
}
