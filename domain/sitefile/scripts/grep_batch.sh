# shellcheck shell=sh
# Searches files for $1 with the flags $2. For each that matches, prints its
# path, NUL, and its numbered lines. BusyBox's grep cannot end a name with NUL,
# so one run picks out the files, and only those cost a run of their own.
pattern=$1 flags=$2 status=0
shift 2
hits=$(
	grep "$flags" -l -e "$pattern" "$@"
	echo "$?"
)
case $hits in *[01]) ;; *) status=1 ;; esac
for file; do
	case $hits in *"$file
"*)
		printf '%s\000' "$file"
		grep "$flags" -n -e "$pattern" <"$file" || [ $? -eq 1 ] || status=1
		;;
	esac
done
exit "$status"
