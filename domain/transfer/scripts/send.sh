# shellcheck shell=sh
# Writes an archive. Arguments: gzip or plain, a folder, a name in it, and
# --exclude options, which only save work: the client filters too. If the name is
# "-", the names come on standard input, and several archives may follow each other.
packing=$1 name=$3
cd "$2" || exit 2
shift 3
case $(tar --version 2>&1) in
*'GNU tar'*) set -- -b 128 --hard-dereference --no-unquote "$@" ;;
*[Bb]usy[Bb]ox*) tar -cf /dev/null "$@" /dev/null 2>/dev/null || set -- ;;
*) set -- ;;
esac
# The tar of macOS would add a ._ file beside each one.
export COPYFILE_DISABLE=1
if [ "$name" = - ]; then
	set -- xargs -0 tar -cf - "$@"
else
	set -- tar -cf - "$@" "$name"
fi
if [ "$packing" = plain ]; then
	exec "$@"
fi
# A pipeline has only the status of its last command, so tar's goes round by 4.
exec 3>&1
status=$({ {
	"$@"
	echo $? >&4
} | gzip -c >&3; } 4>&1) || exit 2
exit "${status:-2}"
