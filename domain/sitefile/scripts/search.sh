# shellcheck shell=sh
# Searches $1 for $2 with the flags $3 and $4 lines of context, in its last $5
# lines if that is given. The first line printed counts the lines passed over.
need_readable "$1"
need_pattern "$2"
skipped=0
if [ -n "$5" ]; then
	total=$(wc -l <"$1") || exit 1
	unended=$(tail -c 1 "$1" | tr -d '\n' | wc -c)
	skipped=$((total + unended > $5 ? total + unended - $5 : 0))
fi
echo "$skipped"
tail -n "+$((skipped + 1))" "$1" | in_utf8 grep "$3" -n -C "$4" -e "$2"
[ $? -le 1 ]
