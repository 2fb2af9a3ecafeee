# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# The switch, and recovery from any point in it. Every step is one rename, and
# what is where tells how far it got.

# record NUMBER JSON: queue a release's record, for the next switch or publish.
record() { printf '%s\n' "$2" >"$work/records/$1.json" || fail 'cannot write a release record'; }

# record_survey NUMBER: queue the survey as the listing of that release.
record_survey() { cp "$work/before" "$work/records/$1.list" || fail 'cannot write a release record'; }

# record_live NUMBER: queue a fresh listing of what is live.
record_live() {
	list "$holder" >"$work/after" && mv "$work/after" "$work/records/$1.list" && return
	warn 'could not record the files as the hooks left them, so their changes may show as drift'
}

publish() {
	set -- "$work"/records/*
	[ ! -e "$1" ] || mv -f "$@" "$vault/" || return
	[ ! -s "$work/guard" ] || true >"$work/guard"
}

# show_late_edits: fails, listing them, if files were written since the survey.
show_late_edits() {
	true >"$work/now"
	late=$(enter "$holder" && eval "exec find \"\$scope\" \\( $owned -o $volatile \\) -prune \
		-o ! -type d -newer \"\$work/begun\" ! -newer \"\$work/now\" -print")
	[ -n "$late" ] || return 0
	say late-edits
	printf '%s' "$late"
	return 1
}

# read_inode PATH: set $found_inode.
read_inode() {
	# shellcheck disable=SC2046 # split into the columns of ls
	set -- $(ls -di "$1")
	found_inode=$1
}

# move_release FROM TO: to or from the vault, which may be on another filesystem.
move_release() {
	if [ -L "$work" ]; then
		discard "$2.part" && cp -pR "$1" "$2.part" && mv "$2.part" "$2" && mv "$1" "$1.part" && discard "$1.part"
	else
		mv "$1" "$2"
	fi
}

write_journal() {
	printf '%s\n' "$file" "$keep" "$origin" "$inode" >"$work/journal" || fail 'cannot write the journal'
}

# switch_over KEEP [ORIGIN]: make the stage live, or else the kept release
# ORIGIN. What was live is kept as release KEEP.
switch_over() {
	require_lock
	keep=$1 origin=$2 inode='' new=$work/new/$name old=$work/old/$name method=rename
	[ -d "$work/old" ] || mkdir "$work/old" || fail 'cannot prepare the switch'
	if [ -n "$origin" ]; then
		write_journal
		{ discard "$work/new" && move_release "$vault/$origin" "$work/new"; } || fail "cannot fetch release $origin"
	fi
	read_inode "$new"
	inode=$found_inode
	write_journal
	if ! exists "$live"; then
		mv "$new" "$holder/"
	elif [ -n "$file" ]; then
		cp -p "$live" "$old" && mv -f "$new" "$live"
	elif [ -n "$selective" ] && ! lend; then
		fail 'cannot carry the preserved paths over'
	elif exchange "$new" "$live"; then
		method=exchange
		if [ -z "$selective" ] && [ ! -L "$work" ] && ! exists "$vault/$keep"; then
			mv "$work/new" "$vault/$keep"
		else
			mv "$new" "$work/old/"
		fi
	else
		mv "$live" "$work/old/" && move_in
	fi || fail "cannot replace $live"
	settle || fail 'the new files are live, but the old ones could not be put away'
	say switched
	printf '%s' "$method"
}

# move_in: the second of two renames. If the site has made the folder again in
# between, what it wrote there joins the old tree.
move_in() {
	for attempt in 1 2 3; do
		mv "$new" "$holder/" && return
		[ -d "$live" ] && merge "$live" "$old"
	done
	mv "$old" "$holder/"
	return 1
}

# settle: everything that follows the switch itself. Safe to run again.
settle() {
	if exists "$old"; then
		[ -n "$file" ] || [ -z "$selective" ] || reclaim || return
		exists "$vault/$keep" && [ -L "$work" ] || { discard "$vault/$keep" && move_release "$work/old" "$vault/$keep"; } || return
	fi
	publish && true >"$work/journal"
}

# withdraw: take away a first release that has failed its proof.
withdraw() {
	require_lock
	! exists "$live" || mv "$live" "$work/withdrawn" || fail "cannot remove $live"
}

# recover WORK [LOCK]: finish or abandon the switch in a work folder, and remove it.
recover() {
	work=$1
	if [ -s "$work/journal" ]; then
		{ IFS= read -r file; read -r keep; read -r origin; read -r inode; } <"$work/journal"
		narrow_to "$file"
		selective=yes
		new=$work/new/$name old=$work/old/$name
		resume || return
	fi
	[ ! -s "$work/guard" ] || undo_install || return
	for link in "$work/upload" "$work"; do
		# Only a folder named as ours, should someone else have made the link.
		[ ! -L "$link" ] || case $(readlink "$link") in *homeboy-*) discard "$(readlink "$link")" ;; esac
	done
	rm -rf "$@" 2>/dev/null || discard "$work"
}

resume() {
	if [ -n "$inode" ] && [ -z "$file" ] && exists "$new"; then
		if exists "$old"; then
			move_in
		elif read_inode "$new" && [ "$found_inode" != "$inode" ]; then
			mv "$new" "$work/old/" || return
		fi
	fi
	if [ -n "$inode" ] && ! exists "$new"; then
		settle
	elif [ -n "$origin" ] && ! exists "$vault/$origin"; then
		move_release "$work/new" "$vault/$origin"
	fi
}

discard() {
	exists "$1" || return 0
	rm -rf "$1" 2>/dev/null || { chmod -R u+rwx "$1" 2>/dev/null; rm -rf "$1"; }
}

# prune NAME...: remove entries of the vault. A rename comes first, so that no
# half-removed release is ever seen there.
prune() {
	for entry; do
		exists "$vault/$entry" || continue
		{ discard "$vault/pruned" && mv "$vault/$entry" "$vault/pruned" && discard "$vault/pruned"; } 2>/dev/null ||
			warn "could not remove $entry from $state"
	done
}

# drop_volatile NUMBER: caches are not kept.
drop_volatile() (
	[ -z "$file" ] && cd "$vault/$1/$name" 2>/dev/null || exit 0
	eval "find . \\( $owned \\) -prune -o \\( $volatile \\) -prune -exec rm -rf {} +" 2>/dev/null
)

# finish: publish the last records.
finish() {
	require_lock
	publish || fail 'cannot write the release record'
}
