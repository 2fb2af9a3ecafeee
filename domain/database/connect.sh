#!/bin/sh
# Starts the MariaDB or MySQL client. The caller sets host, port, socket, name, user
# and password, which stays out of the process list by going through the environment.
client=$(command -v mariadb || command -v mysql) || {
	echo "Neither mariadb nor mysql is installed. Use 'homeboy db tunnel' with a client of your own." >&2
	exit 127
}
set -- --local-infile=0 --default-character-set=utf8mb4 --host="${host:?}" --database="${name:?}"
if [ -n "${socket:-}" ]; then
	set -- "$@" --protocol=SOCKET --socket="$socket"
else
	set -- "$@" --protocol=TCP --port="${port:?}"
fi
if [ -n "${user:-}" ]; then
	set -- "$@" --user="$user"
fi
if [ -n "${password:-}" ]; then
	export MYSQL_PWD="$password"
	# A password in an option file would win over the variable.
	set -- --no-defaults "$@"
fi
exec "$client" "$@"
