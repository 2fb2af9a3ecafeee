# shellcheck shell=sh
# Runs the command $2 as a child, and ends with its status: ssh does not pass on
# which signal ended a command. This shell leads the process group, and says so.
echo "homeboy-leader-$$"
trap : HUP INT TERM
exec 3>&2 2>/dev/null
(exec sh -c "$2" 2>&3 3>&-)
exit
