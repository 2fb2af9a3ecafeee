# shellcheck shell=sh
# Prints what a host knows of itself, each part after a line "@NAME". A part that
# cannot be had stays empty. The client does all parsing and arithmetic.

PATH=$PATH:/sbin:/usr/sbin
LC_ALL=C
export PATH LC_ALL

part() { printf '\n@%s\n' "$1"; }

# The shell reads these itself, since every process costs time.
from_proc() {
	part uptime
	read -r line <"$1/uptime" && printf '%s' "$line"
	part load
	read -r line <"$1/loadavg" && printf '%s' "$line"
	part cores
	nproc || getconf _NPROCESSORS_ONLN || grep -c '^processor' "$1/cpuinfo"
	part meminfo
	cat "$1/meminfo"
}

from_sysctl() {
	part boot
	sysctl -n kern.boottime
	part now
	date +%s
	part load
	sysctl -n vm.loadavg
	part cores
	sysctl -n hw.ncpu || getconf _NPROCESSORS_ONLN
	part physical
	for name in hw.memsize hw.physmem64 hw.physmem; do sysctl -n "$name"; done
	part pages
	vm_stat || vmstat -s
}

# probe PROC UNIT...
probe() {
	if [ -e "$1/meminfo" ]; then from_proc "$1"; else from_sysctl; fi
	shift
	part disk
	df -Pk /
	number=0
	for unit; do
		part "service $number"
		case $unit in
		-*) systemctl is-active -- "$unit" ;;
		*) systemctl is-active "$unit" ;;
		esac
		number=$((number + 1))
	done
	part end
} 2>/dev/null
