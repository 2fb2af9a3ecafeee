#!/bin/sh
# Copies what `make extras` built into $DESTDIR$PREFIX.
set -eu
umask 022
cd "$(dirname "$0")/.."

# Not every shell expands the tilde of PREFIX=~/.local.
case $PREFIX in
\~ | \~/*) PREFIX=$HOME${PREFIX#\~} ;;
esac
target=${DESTDIR:-}$PREFIX

if ! mkdir -p "$target/bin" || [ ! -w "$target/bin" ]; then
	echo "Cannot write to $target/bin. Try: make install PREFIX=~/.local" >&2
	exit 1
fi
install -m 755 bin/homeboy bin/homeboy-action "$target/bin"
(cd bin && find share -type d) | while read -r folder; do
	mkdir -p "$target/$folder"
	set -- "bin/$folder"/*
	if [ -f "$1" ]; then install -m 644 "$@" "$target/$folder"; fi
done
mkdir -p "$target/share/doc/homeboy"
install -m 644 LICENSE "$target/share/doc/homeboy/copyright"
echo "Installed $target/bin/homeboy"
