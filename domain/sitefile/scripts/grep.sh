# shellcheck shell=sh
# Has the script $1 search for $2, with the flags $3, in the files that find
# gives for the other arguments.
batch=$1 pattern=$2 flags=$3
shift 3
need_path "$1"
[ -d "$1" ] || need_readable "$1"
need_pattern "$pattern"
in_utf8 find -H "$@" -exec sh -c "$batch" sh "$pattern" "$flags" {} +
