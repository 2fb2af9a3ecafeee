# The switch: a list of paths, under $holder and $slot, that trade places.

# Each path is exchanged if both sides have it, and else moved to the other side.
# So the same list takes a switch back. The programs call renameat2, and print
# how many paths they have done.
# shellcheck disable=SC2016 # these are not shell
trade_in_perl='($call, $live, $twin, @paths) = @ARGV; for (@paths) {
	@at = ("$live/$_", "$twin/$_"); @has = map { lstat($_) ? 1 : 0 } @at; @at = reverse @at unless $has[0];
	last if ($has[0] || $has[1]) && syscall(0 + $call, -100, $at[0], -100, $at[1], $has[0] + $has[1]); $done++ } print 0 + $done'
trade_in_python='import ctypes, itertools, os, sys
live, twin, *paths = map(os.fsencode, sys.argv[1:]); call = ctypes.CDLL(None).renameat2
has = os.path.lexists; move = lambda a, b: not has(a) or call(-100, a, -100, b, 1 + has(b)) == 0
trade = lambda a, b: move(a, b) if has(a) else move(b, a)
print(len(list(itertools.takewhile(lambda path: trade(live + b"/" + path, twin + b"/" + path), paths))))'

# trade_at_once PATH...: set $traded. Fails if a kill hides how far it got.
trade_at_once() {
	case $system in
	Linux\ *\ x86_64) renameat2=316 ;;
	Linux\ *\ aarch64 | Linux\ *\ riscv64) renameat2=276 ;;
	Linux\ *\ i[3-6]86) renameat2=353 ;;
	Linux\ *\ armv[67]l) renameat2=382 ;;
	*) renameat2='' ;;
	esac
	traded=''
	if [ -n "$renameat2" ] && command -v perl >/dev/null; then
		traded=$(exec perl -e "$trade_in_perl" "$renameat2" "$holder" "$slot" "$@" 2>/dev/null) || [ $? -le 128 ] || return
	fi
	if [ -z "$traded" ] && [ "${system%% *}" = Linux ] && command -v python3 >/dev/null; then
		traded=$(exec python3 -IS -c "$trade_in_python" "$holder" "$slot" "$@" 2>/dev/null) || [ $? -le 128 ] || return
	fi
	case $traded in '' | *[!0-9]*) traded=0 ;; esac
}

# attempt COMMAND...: a kill hides whether it happened.
attempt() {
	problem=$(exec "$@" 2>&1) && return
	[ $? -le 128 ] || unsure=yes
	return 1
}

exchange() {
	[ -z "$renamed" ] || return
	attempt mv --exchange -T "$1" "$2" || { [ -z "$unsure" ] && command -v exch >/dev/null && attempt exch "$1" "$2"; }
}

# aim_step PATH NUMBER: where a path lies, and where it rests between two renames.
aim_step() { step=$1 theirs=$holder/$1 ours=$slot/$1 held=$slot/$name.held.$2; }

# trade_one PATH NUMBER: a failure changes nothing, unless it sets $unsure.
trade_one() {
	aim_step "$@"
	if ! exists "$theirs"; then
		! exists "$ours" || attempt mv -f "$ours" "${theirs%/*}/"
	elif ! exists "$ours"; then
		attempt mv -f "$theirs" "${ours%/*}/"
	elif ! exchange "$ours" "$theirs"; then
		[ -z "$unsure" ] || return
		renamed=yes
		# A file can be replaced in one rename, so that it is never absent.
		{ [ -f "$theirs" ] && [ ! -L "$theirs" ] && ! is_folder "$ours" && attempt ln "$theirs" "$held"; } ||
			{ [ -z "$unsure" ] && attempt mv "$theirs" "$held"; } || return
		finish_trade
	fi
}

# finish_trade: the renames that follow the one to $held. Safe to run again.
finish_trade() {
	for _ in 1 2 3; do
		exists "$ours" && [ -z "$unsure" ] || break
		# The site may have made the path again in between.
		# shellcheck disable=SC3013 # every sh has -ef, and POSIX has since 2024
		! exists "$theirs" || [ "$theirs" -ef "$held" ] || { give_back "$theirs" "$held" "$step" && discard "$theirs"; }
		attempt mv -f "$ours" "${theirs%/*}/"
	done
	# shellcheck disable=SC3013
	if ! exists "$ours"; then
		mv "$held" "$ours" && return
	elif [ "$theirs" -ef "$held" ]; then
		rm -f "$held" && return 1
	else
		! exists "$theirs" && mv "$held" "$theirs" && return 1
	fi
	unsure=yes
	return 1
}

# The paths that are volatile, each between double slashes, and the start of a name to set one aside under.
caches='' aside=''

# force_cache PATH: a cache of the web server's may be one that cannot leave its
# folder, and may come back at any moment. It never stops a switch.
force_cache() {
	case $caches in *"//$1//"*) [ -z "$unsure" ] ;; *) false ;; esac || return
	! attempt mv "$theirs" "${theirs%/*}/$aside$turn" || say set-aside "${theirs%/*}/$aside$turn"
	! exists "$ours" || exists "$theirs" || attempt mv "$ours" "${theirs%/*}/" || :
}

# trade PATH...: all of them or none, unless it sets $unsure.
trade() {
	unsure='' renamed='' problem='' turn=0
	trade_at_once "$@" || { unsure=yes && return 1; }
	for next; do
		turn=$((turn + 1))
		[ "$turn" -le "$traded" ] || trade_one "$next" "$turn" || force_cache "$next" || break
		[ "$turn" -lt $# ] || return 0
	done
	[ $# -gt 0 ] || return 0
	refusal=$problem failed_turn=$turn turn=0
	for next; do
		turn=$((turn + 1))
		[ "$turn" -lt "$failed_turn" ] && [ -z "$unsure" ] || break
		trade_one "$next" "$turn" || unsure=yes
	done
	return 1
}

# finish_trades PATH...: complete the one that a killed shell left between renames.
finish_trades() {
	unsure='' turn=0
	for next; do
		turn=$((turn + 1))
		aim_step "$next" "$turn"
		! exists "$held" || finish_trade || [ -z "$unsure" ] || fail "cannot finish an interrupted deploy; the old $step is in $held"
	done
}

# The client redefines these, for what must happen just around a switch.
before_trade() { :; }
after_trade() { :; }

# A release that failed is taken back even if the log has no room for that.
going_back=''

# The time of the file "switched" is that of the last switch, and its lines name
# the files that were new then.
recent=''

# switch_over BEGUN DONE UNDONE PATH...: the first three are lines for the log.
# Once it has begun, no signal stops it.
switch_over() {
	require_lock
	trap '' HUP INT TERM PIPE
	if [ -n "$going_back" ]; then note "$1"; else must_note "$1"; fi
	done_line=$2 undone_line=$3 may_spend=yes
	shift 3
	before_trade
	trade "$@"
	switched=$?
	after_trade
	if [ "$switched" = 0 ]; then
		abandon() { :; }
		note "$done_line"
		[ -n "$file" ] || printf '%s' "$recent" 2>/dev/null >"$vault/switched"
		say switched "$renamed"
	elif [ -n "$unsure" ]; then
		abandon() { :; }
		say unsure
	else
		note "$undone_line"
		say refused "$refusal"
	fi
	trap 'exit 1' HUP INT TERM PIPE
	return "$switched"
}

# is_as_seen HOLDER: whether the tree there is still as the survey found the live one.
is_as_seen() {
	list_from "$1"
	case $seen in "$listed"*) ;; *) return 1 ;; esac
}

# close_deploy LINE: fails if the log is behind, since then nothing may be removed.
close_deploy() {
	require_lock
	abandon() { :; }
	may_spend=yes
	note "$1" || { warn "could not write the records in $state: there is no room; the next command will" && return 1; }
}
