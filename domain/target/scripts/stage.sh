# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# Staging. The work folder is on the target's filesystem and holds:
#   new/NAME   what is about to go live
#   old/NAME   what was live, just after a switch
#   records/   files that enter the vault if the switch happens
#   journal    a switch in progress

# For sh -c, with a folder and then the files to copy into it.
# shellcheck disable=SC2016 # that shell expands these
copy_files='{ tar -cf - "$@" || kill $$; } | tar -xpf - -C "$0"'

# The exit status that conversation.go knows as stagingFailed.
staging_failed=73

# begin_work CHECK_FILESYSTEM: first finish whatever an earlier deploy left.
begin_work() {
	find_vault
	if [ -z "$vault" ]; then
		vault=$state/v1.$token
		mkdir -m 770 "$vault" || fail "cannot write in $state"
		[ -n "$state_owner" ] || { read_owner "$state" && state_owner=$found_owner; }
		chown "$state_owner" "$vault" 2>/dev/null
	fi
	for left in "$state"/work.*; do
		! exists "$left" || (recover "$left") || fail "cannot finish an interrupted deploy; its files are in $left"
	done
	if [ -n "$1" ] && ! { ln "$lock" "$holder/.homeboy-$token" 2>/dev/null && rm "$holder/.homeboy-$token"; }; then
		ln -s "$holder/.homeboy-$token" "$work" && mkdir -m 700 "$holder/.homeboy-$token"
	fi
	{ mkdir -p "$work/records" "$work/old" "$work/new" && true >"$work/begun"; } || fail "cannot write in $state"
	root=$work/new
	[ -n "$file" ] || root=$root/$name
	! command -v zstd >/dev/null || say has-zstd
}

# survey: list what is live, keeping the listing in case it becomes a record.
survey() {
	choose_hasher
	list "$holder" >"$work/before" || fail "cannot read all of $live"
	show_survey
}

show_survey() {
	say live
	[ ! -s "$work/before" ] || cat "$work/before"
}

# survey_copy: copy what is live to the stage, and list it there. Copies, not
# links, so that a later edit of a live file cannot reach into a kept release.
survey_copy() {
	choose_hasher
	if [ -L "$live" ] || { [ -z "$file" ] && [ ! -d "$live" ]; } || { [ -n "$file" ] && [ ! -f "$live" ]; }; then
		true
	elif [ -z "$selective" ]; then
		cp -pR "$live" "$work/new/"
	else
		mkdir "$root" && copy_shipped
	fi >"$work/before" || fail "cannot copy $live to the stage" "$staging_failed"
	list "$work/new" '-exec chmod u+rwx {} ;' >>"$work/before" || fail "cannot read the copy of $live"
	show_survey
}

# copy_shipped: copy all but the owned and volatile paths, and list those.
copy_shipped() (
	enter "$holder" || exit
	# GNU tar reads escapes in its arguments, so cp takes the names that have any.
	# shellcheck disable=SC2016 # the inner shell expands these
	copy_each='for one; do mkdir -p "$0/${one%/*}" && cp -pRP "$one" "$0/$one" || exit; done'
	spare_and -o -type d -o -path '*\\*' -exec sh -c "$copy_each" "$root" {} + \
		-o \( -type f -o -type l \) -exec sh -c "$copy_files" "$root" {} +
)

# remove PATH...: take paths out of the stage.
remove() {
	[ $# = 0 ] || (cd "$root" && printf './%s\0' "$@" | xargs -0 rm -rf) || fail 'cannot remove old files from the stage'
}

# receive SIZE TOOL: unpack an upload. The client sends nothing more until it has
# the answer, because some versions of head read ahead.
receive() {
	head -c "$1" <&3 | "$2" -dc | { tar -xpmf - -C "$work" && while read -r _; do :; done; } || fail 'cannot unpack the upload'
}

# give OWNER: set the owner of the stage.
give() {
	problem=$(chown -hR -- "$1" "$work/new/$name" 2>&1) && return
	case $1 in *:?*) chgrp -hR -- "${1#*:}" "$work/new/$name" 2>/dev/null ;; esac
	warn "could not give the files to $1: ${problem##*: }"
}

# complete_stage NUMBER MODE ROOT_MODE: set modes and hash what was sent, by the
# lists in the upload. The survey, with both, is the record of that release.
complete_stage() {
	{ cd "$root" && chmod -R "$2" "$work/new/$name" && { [ -z "$3" ] || chmod "$3" .; }; } || fail 'cannot set modes'
	for mode in "$work"/mode.*; do
		[ ! -e "$mode" ] || xargs -0 chmod "${mode##*.}" <"$mode" || fail 'cannot set modes'
	done
	say hashes
	# shellcheck disable=SC2086 # the hashers are commands with their flags
	{
		{ [ ! -e "$work/sent" ] || xargs -0 $hasher <"$work/sent"; } &&
			{ [ ! -e "$work/sent-escaped" ] || xargs -0 $escaping_hasher <"$work/sent-escaped"; }
	} >"$work/hashes" || fail 'cannot read the staged files'
	cat "$work/hashes"
	cd "$login" || cd /
	cat "$work/before" "$work/declared" "$work/hashes" >"$work/records/$1.list" || fail 'cannot write a release record'
}

# dress ROOT_MODE DIR_MODE FILE_MODE: set the modes of what a command has staged.
dress() {
	{
		chmod "$1" "$root" && { [ -z "$2" ] || find "$root" -type d -exec chmod -- "$2" {} +; } &&
			{ [ -z "$3" ] || find "$root" -type f -exec chmod -- "$3" {} +; }
	} || fail "cannot apply defaults.permissions.remote ($2 for folders, $3 for files)"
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

show_work() {
	say work
	printf '%s' "$work"
}
