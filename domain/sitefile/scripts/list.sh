# shellcheck shell=sh
# Prints "MODE SIZE ./NAME/" for each entry of the folder $1, or "MODE SIZE file/NAME/" for the file $1.
[ -L "$1" ] || need_path "$1"
if stat -c %s / >/dev/null 2>&1; then style=-c format='%A %s %n/'; else style=-f format='%Sp %z %N/'; fi
if [ -d "$1" ]; then
	cd -P "$1" || exit 1
	find . -mindepth 1 -maxdepth 1 -exec stat "$style" "$format" {} +
else
	facts=$(stat "$style" "$format" "$1") && printf '%sfile/%s/\n' "${facts%%/*}" "${1##*/}"
fi
