# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# run DIR COMMAND: run a user's command, in the login folder if DIR is empty.
# It answers from the background, so that the main loop notices at once if the
# client goes away. The command itself is left to finish.
run() {
	jobs_run=$((${jobs_run:-0} + 1)) job=$work/job.$jobs_run
	(
		exec 3<&-
		detach=$(command -v setsid)
		(cd "${1:-$login}" && exec ${detach:+"$detach"} sh -c "$2") >"$job.out" 2>"$job.err" &
		echo "$!" >"$job"
		wait "$!"
		job_status=$?
		rm -f "$job"
		for stream in out err; do
			say "$stream"
			[ ! -s "$job.$stream" ] || tail -c 65536 "$job.$stream"
		done
		say status
		printf '%s' "$job_status"
		say end
	) &
}

# stop SIGNAL: signal the running command, and its children where setsid gave
# them a group of their own.
stop() {
	read -r job_pid <"$job" || return 0
	kill -s "$1" -- "-$job_pid" || kill -s "$1" "$job_pid"
} 2>/dev/null
