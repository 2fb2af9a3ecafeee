# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# exchange A B: swap two paths in one step, by whichever tool the host has.
# A failure changes nothing.
exchange() {
	for tool in ${exchanger:-perl mv exch python3}; do
		if command -v "$tool" >/dev/null && "exchange_by_$tool" "$1" "$2" 2>/dev/null; then
			exchanger=$tool
			return
		fi
	done
	return 1
}

exchange_by_mv() { mv --exchange -T "$1" "$2"; }

exchange_by_exch() { exch "$1" "$2"; }

# These two call renameat2(AT_FDCWD, A, AT_FDCWD, B, RENAME_EXCHANGE).
exchange_by_perl() {
	case $system in
	Linux\ *\ x86_64) renameat2=316 ;;
	Linux\ *\ aarch64 | Linux\ *\ riscv64) renameat2=276 ;;
	Linux\ *\ i[3-6]86) renameat2=353 ;;
	Linux\ *\ armv[67]l) renameat2=382 ;;
	*) return 1 ;;
	esac
	perl -e 'exit(syscall(0 + $ARGV[0], -100, $ARGV[1], -100, $ARGV[2], 2) ? 1 : 0)' "$renameat2" "$1" "$2"
}

exchange_by_python3() {
	python3 -IS -c 'import ctypes, os, sys
a, b = map(os.fsencode, sys.argv[1:])
sys.exit(1 if ctypes.CDLL(None).renameat2(-100, a, -100, b, 2) else 0)' "$1" "$2"
}
