# Running a user's command.

job='' jobs_run=0

# find_job_room: a command's output goes to files, so that a daemon which it
# starts holds nothing up. A full disk must not keep a proof from running.
find_job_room() {
	for room in "$vault" "${TMPDIR:-/tmp}" /dev/shm ''; do
		[ -n "$room" ] || { spend_reserve && room=$vault; } || fail "there is no room for the output of a command in $state"
		job=$room/job.$token.$jobs_run
		printf '%16384s' '' 2>/dev/null >"$job.out" && return
		rm -f "$job.out"
	done
}

use_login_locale() { if [ -n "$login_locale" ]; then LC_ALL=$login_locale; else unset LC_ALL; fi; }

# run DIR COMMAND: run it as the login would, in the login folder if DIR is empty.
# It answers from the background, so that the main loop notices at once if the
# client goes away. The command itself is left to finish.
run() {
	[ -z "$job" ] || [ "${job%/*}" = "$vault" ] || rm -f "$job".*
	jobs_run=$((jobs_run + 1))
	umask 077
	find_job_room
	(
		exec 3<&-
		(
			umask "$login_umask"
			use_login_locale
			cd "${1:-$login}" || exit
			! command -v setsid >/dev/null || exec setsid sh -c "$2"
			exec sh -c "$2"
		) >"$job.out" 2>"$job.err" &
		echo "$!" >"$job"
		wait "$!"
		job_status=$?
		[ ! -e "$job" ] || true >"$job"
		for stream in out err; do
			say "$stream"
			# The start names the cause, and the end the outcome.
			[ ! -s "$job.$stream" ] || { head -c 32768 "$job.$stream" && tail -c +32769 "$job.$stream" | tail -c 32768; }
		done
		say status "$job_status"
		say end
	) &
	umask 002
}

# stop SIGNAL: signal the running command, and its children where setsid gave
# them a group of their own.
stop() {
	read -r job_pid <"$job" || return 0
	kill -s "$1" -- "-$job_pid" || kill -s "$1" "$job_pid"
} 2>/dev/null
