# shellcheck shell=sh
# The server's own database tools. The caller sets host, port, socket, name, user
# and password, which stays out of the process list by going through the environment.

# tool PROGRAM OLDER_NAME ARGUMENT...
tool() {
	program=$(command -v "$1" || command -v "$2") || {
		echo "neither $1 nor $2 is installed" >&2
		return 127
	}
	role=$2
	shift 2
	case $role:$("$program" --version 2>/dev/null) in
	# Since 11.4 it refuses servers that PHP accepts.
	*MariaDB*) set -- --skip-ssl-verify-server-cert "$@" ;;
	mysqldump:*) set -- --loose-set-gtid-purged=OFF --loose-column-statistics=0 "$@" ;;
	esac
	if [ -n "${socket:-}" ] && { [ -S "$socket" ] || [ -z "${host:-}" ]; }; then
		set -- --protocol=SOCKET --socket="$socket" "$@"
	elif [ -n "${port:-}" ]; then
		set -- --protocol=TCP --host="${host:?}" --port="$port" "$@"
	else
		set -- --host="${host:?}" "$@"
	fi
	[ -z "${user:-}" ] || set -- --user="$user" "$@"
	set -- --default-character-set=utf8mb4 --max-allowed-packet=1G --skip-force "$@"
	# An option file's password would win over the variable.
	[ -z "${password:-}" ] || set -- --no-defaults "$@"
	MYSQL_PWD=${password:-} "$program" "$@"
}

# In binary mode the client obeys none of its own commands, such as \! and source.
client() {
	tool mariadb mysql --batch --skip-column-names --unbuffered --binary-mode --skip-reconnect --local-infile=0 \
		--connect-timeout=20 --database="${name:?}" "$@"
}

# session first names the best compressor here.
session() {
	for packer in zstd gzip cat; do
		! command -v "$packer" >/dev/null || break
	done
	echo "$packer"
	client
}

# dump PACKER LOCKING TABLE...: its status is that of the dump, unless the packer fails.
dump() {
	packer=$1 locking=$2
	shift 2
	exec 4>&1
	status=$({ {
		tool mariadb-dump mysqldump "$locking" --quick --comments --hex-blob --no-tablespaces --triggers -- "${name:?}" "$@"
		echo $? >&3
	} | $packer >&4; } 3>&1) || return
	return "${status:-1}"
}

# load UNPACKER
load() { $1 | client --comments; }
