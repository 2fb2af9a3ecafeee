# shellcheck shell=sh
# Runs the command that follows the folder $1 until this script's input ends, and
# then removes the folder. Only Homeboy holds that input, so it ends with Homeboy,
# however Homeboy dies. Ctrl-C is ignored, since cleaning up needs the link.
trap '' INT QUIT PIPE
folder=$1
shift
exec 3<&0 </dev/null
"$@" 3<&- &
ssh=$!
# Some releases of ssh miss a signal that comes just as they go to sleep.
stop() { kill "$ssh" && sleep 0.1 && kill "$ssh" && sleep 1; kill -KILL "$ssh"; }
trap 'stop 2>/dev/null' HUP TERM
{
	read -r _ <&3
	stop
} >/dev/null 2>&1 &
watcher=$!
wait "$ssh"
status=$?
kill "$watcher" 2>/dev/null
rm -rf "$folder"
exit "$status"
