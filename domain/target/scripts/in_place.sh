# An install by a command that changes the live folder itself. The twin is first
# made a copy of it, and returns if the install fails or its client is lost.

# make_upload_folder FOLDER: a private one.
make_upload_folder() {
	# Open to all, as /tmp is, since other users' deploys may stage there too.
	[ -d "${1%/*}" ] || { mkdir -p "${1%/*}" && chmod 1777 "${1%/*}"; }
	mkdir -m 700 "$1" && cd "$1" || give_up "cannot put the upload in ${1%/*}"
}

# save_owned PATH...: such a command may well empty the folder, so what the server
# owns needs a second name. Hard links cost no room, where they are allowed.
save_owned() {
	for owned; do
		saved=$slot/$name.owned/$owned
		mkdir -p "${saved%/*}" &&
			{ cp -al "$live/$owned" "$saved" 2>/dev/null || { discard "$saved" && cp -pR "$live/$owned" "$saved"; }; } ||
			give_up "cannot keep a copy of $live/$owned"
	done
}

# save_shipped PATH...: the command may write over these, which a link would follow.
save_shipped() {
	for owned; do
		saved=$slot/$name.shipped/$owned
		[ ! -f "$live/$owned" ] || [ -L "$live/$owned" ] || { mkdir -p "${saved%/*}" && cp -p "$live/$owned" "$saved"; } ||
			give_up "cannot keep a copy of $live/$owned"
	done
}

# return_shipped PATH...: put back those that the command has written over.
return_shipped() {
	for owned; do
		saved=$slot/$name.shipped/$owned original=$slot/$name.owned/$owned
		[ -f "$saved" ] && exists "$live/$owned" && ! is_same "$saved" "$live/$owned" || continue
		! is_same "$saved" "$original" || saved=$original
		discard "$live/$owned" && mv "$saved" "$live/$owned" && rm -f "$original" || return
	done
}

# return_owned: put back what the command has removed.
return_owned() {
	[ ! -d "$slot/$name.owned" ] || { make_folder "$live" && give_back "$slot/$name.owned" "$live" .; } || return
	discard "$slot/$name.owned" "$slot/$name.shipped" || :
}

# restore_folder PATH SPARED: trade all that is in a folder, but for the names in
# SPARED, which stand between slashes.
restore_folder() {
	restored=$1 spared=$2
	mkdir -p "$slot/$restored" || return
	set --
	for side in "$holder" "$slot"; do
		for child in "$side/$restored"/* "$side/$restored"/.[!.]* "$side/$restored"/..?*; do
			case $spared in *"/${child##*/}/"*) continue ;; esac
			[ "$side" = "$holder" ] || ! exists "$holder/$restored/${child##*/}" || continue
			! exists "$child" || set -- "$@" "$restored/${child##*/}"
		done
	done
	trade "$@"
}

# dress MODE PATH...: as set_mode, for files that are live already.
dress() { problem=$(exec chmod -- "$@" 2>&1) || warn "could not set modes: ${problem##*: }"; }
