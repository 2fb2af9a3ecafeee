#!/bin/sh
# Installs the missing tools for `make test` or `make bench`.
# Usage: install-tools.sh [test|bench]
set -eu

purpose=${1:-test}
golangci_version=v2.15.0
actionlint_version=v1.7.12
PATH=$PATH:/usr/sbin:/sbin

# Purpose, program (or a file, if absolute), and the Debian package that has it.
tools() {
	cat <<-TABLE
		test   git                    git
		test   gcc                    gcc
		test   /usr/include/stdio.h   libc6-dev
		test   jq                     jq
		test   zip                    zip
		test   unzip                  unzip
		test   zstd                   zstd
		both   curl                   curl
		test   ps                     procps
		test   mount                  mount
		test   sshd                   openssh-server
		test   dropbear               dropbear-bin
		test   setfacl                acl
		test   python3                python3
		test   ssh                    openssh-client
		test   shellcheck             shellcheck
		test   busybox                busybox
		test   tcsh                   tcsh
		test   perl                   perl
		test   nc.openbsd             netcat-openbsd
		test   dbus-run-session       dbus
		test   gnome-keyring-daemon   gnome-keyring
		test   tmux                   tmux
		test   fish                   fish
		both   mariadbd               mariadb-server
		both   mariadb                mariadb-client
		test   /usr/share/doc/libnss-wrapper/copyright   libnss-wrapper
		both   php                    php-cli
		test   phpunit                phpunit
		test   phpcs                  php-codesniffer
		test   /usr/share/doc/php-pcov/copyright         php-pcov
		test   composer               composer
		both   nginx                  nginx
		both   /usr/share/doc/php-fpm/copyright          php-fpm
		both   /usr/share/doc/php-mysql/copyright        php-mysql
		both   /usr/share/wordpress/wp-load.php          wordpress
		test   node                   nodejs
		test   npm                    npm
		test   cargo                  cargo
		test   cargo-fmt              rustfmt
		test   cargo-clippy           rust-clippy
		bench  hyperfine              hyperfine
		bench  jq                     jq
		bench  npm                    npm
		bench  /usr/bin/time          time
		bench  rsync                  rsync
		bench  strace                 strace
		bench  sshd                   openssh-server
		bench  ssh                    openssh-client
		bench  zip                    zip
		bench  unzip                  unzip
	TABLE
}

debian() { command -v apt-get >/dev/null; }

present() {
	case $1 in
	/*) [ -e "$1" ] || ! debian ;; # Other systems keep such files elsewhere.
	nc.openbsd) command -v "$1" >/dev/null || { ! debian && command -v nc >/dev/null; } ;;
	*) command -v "$1" >/dev/null ;;
	esac
}

missing_packages() {
	tools | while read -r needed_for program package; do
		if { [ "$needed_for" = "$purpose" ] || [ "$needed_for" = both ]; } && ! present "$program"; then
			echo "$package"
		fi
	done
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
	[ $# -gt 0 ] || return 0
	if ! debian || { [ "$(id -u)" != 0 ] && ! present sudo; }; then
		echo "Please install these (Debian's names), then run make $purpose again: $*" >&2
		exit 1
	fi
	echo "Installing $*"
	# wordpress takes Apache unless nginx, php-fpm and php, which php-fpm then satisfies, are named with it.
	case " $* " in *' wordpress '*) set -- nginx php-fpm php "$@" ;; esac
	as_root apt-get update -qq
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

install_linter() {
	go_bin=$(go env GOBIN)
	PATH=$PATH:${go_bin:-$(go env GOPATH)/bin}
	if ! present golangci-lint; then
		echo "Building golangci-lint $golangci_version, which takes a few minutes"
		go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$golangci_version"
	fi
	if ! present actionlint; then
		echo "Building actionlint $actionlint_version"
		go install "github.com/rhysd/actionlint/cmd/actionlint@$actionlint_version"
	fi
}

# shellcheck disable=SC2046 # One word for each package.
install_packages $(missing_packages)
if [ "$purpose" = test ]; then
	install_linter
fi
