# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# Staging. The work folder is on the target's filesystem and holds:
#   new/NAME   what is about to go live
#   old/NAME   what was live, just after a switch
#   records/   files that enter the vault if the switch happens
#   journal    a switch in progress

# For sh -c, with a folder and then the files to copy into it.
# shellcheck disable=SC2016 # that shell expands these
copy_files='tar -cf - "$@" | tar -xpf - -C "$0"'

# begin_work CHECK_FILESYSTEM: first finish whatever an earlier deploy left.
begin_work() {
	find_vault
	if [ -z "$vault" ]; then
		vault=$state/v1.$token
		{ make_folder "$vault" && chmod 770 "$vault"; } || fail "cannot write in $state"
	fi
	for left in "$state"/work.*; do
		! exists "$left" || (recover "$left") || fail "cannot finish an interrupted deploy; its files are in $left"
	done
	if [ -n "$1" ] && ! { ln "$lock" "$holder/.homeboy-$token" 2>/dev/null && rm "$holder/.homeboy-$token"; }; then
		ln -s "$holder/.homeboy-$token" "$work" && mkdir -m 700 "$holder/.homeboy-$token"
	fi
	{ mkdir -p "$work/records" "$work/old" && true >"$work/begun"; } || fail "cannot write in $state"
}

# survey: list what is live, keeping a copy in case it must become a record.
survey() {
	choose_hasher
	list "$holder" >"$work/before" || fail "cannot read all of $live"
	say live
	[ ! -s "$work/before" ] || cat "$work/before"
}

# receive SIZE: unpack an upload. The client sends nothing more until it has
# the answer, because some versions of head read ahead.
receive() {
	head -c "$1" <&3 | gzip -dc | { tar -xpmf - -C "$work" && cat >/dev/null; } || fail 'cannot unpack the upload'
}

# reuse MODE: copy the files that the server already has. Copies, not links, so
# that a later edit of a live file cannot reach into a kept release. Then all
# files get MODE, except those in a list named for another mode.
reuse() {
	[ -s "$work/reuse" ] || return 0
	(
		root=$work/new
		[ -n "$file" ] || root=$root/$name
		enter "$holder" && xargs -0 sh -c "$copy_files" "$root" <"$work/reuse" &&
			cd "$root" && find . -type f -exec chmod "$1" {} + || exit
		for mode in "$work"/mode.*; do
			[ ! -e "$mode" ] || xargs -0 chmod "${mode##*.}" <"$mode" || exit
		done
	) || fail "cannot copy unchanged files from $live"
}

# dress OWNER ROOT_MODE DIR_MODE FILE_MODE: set the owner and modes of the stage.
dress() {
	staged=$work/new/$name new_owner=$1
	[ -n "$new_owner" ] || new_owner=$(if [ -e "$live" ]; then owner_of "$live"; else owner_of "$holder"; fi)
	if ! problem=$(chown -hR -- "$new_owner" "$staged" 2>&1); then
		case $new_owner in *:?*) chgrp -hR -- "${new_owner#*:}" "$staged" 2>/dev/null ;; esac
		warn "could not give the files to $new_owner: ${problem##*: }"
	fi
	[ -n "$file" ] || chmod "$2" "$staged" || fail 'cannot set modes'
	if [ "$3" = "$4" ]; then
		[ -z "$3" ] || chmod -R -- "$3" "$staged"
	else
		{ [ -z "$3" ] || find "$staged" -type d -exec chmod -- "$3" {} +; } &&
			{ [ -z "$4" ] || find "$staged" -type f -exec chmod -- "$4" {} +; }
	fi || fail "cannot apply defaults.permissions.remote ($3 for folders, $4 for files)"
}

# show_stage NUMBER: list the stage, as the record of that release.
show_stage() {
	list "$work/new" >"$work/records/$1.list" || fail 'cannot read the staged files'
	say staged
	cat "$work/records/$1.list"
}

# show_kept NUMBER: list a kept release as it is now, beside its record.
show_kept() {
	show_record "$1"
	say staged
	list "$vault/$1" || fail "cannot read release $1"
}

# drop_upload NAME: remove an upload that extract_command has left in the stage.
drop_upload() { rm -f "$work/new/$name/$1"; }

show_work() {
	say work
	printf '%s' "$work"
}
