package health

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// probeWith runs the real script with a folder for /proc, and functions in place of a host's tools.
func probeWith(t *testing.T, tools, proc string, units ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "sh", "-c", tools+"\n"+script(proc, units)).Output()
	if err != nil {
		t.Fatal(err)
	}
	reading, err := parse(string(output), units)
	if err != nil {
		t.Fatal(err)
	}
	shown, err := json.Marshal(reading.For(units))
	if err != nil {
		t.Fatal(err)
	}
	return string(shown)
}

func TestHostsWithoutProc(t *testing.T) {
	const common = `date() { echo 1700273600; }; vm_stat() { false; }
df() { printf 'Filesystem 1024-blocks Used Avail Capacity Mounted on\nmy disk2 41943040 14680064 27262976 35%% /\n'; }
`
	const want = `{"uptime":"3 days, 4 hours","load":{"one":0.5,"five":0.25,"fifteen":0.1,"cpu_cores":4},` +
		`"disk":{"used":"14G","total":"40G","percent":35},"memory":{"used":"2.0G","total":"8.0G","percent":25}}`
	for name, tools := range map[string]string{
		"FreeBSD": `sysctl() { case $2 in kern.boottime) echo '{ sec = 1700000000, usec = 7 } Tue Nov 14 22:13:20 2023';;
vm.loadavg) echo '{ 0.50 0.25 0.10 }';; hw.ncpu) echo 4;; hw.physmem) echo 8589934592;; *) false;; esac; }
vmstat() { printf '99 pages freed\n524288 pages inactive\n1048576 pages free\n4096 bytes per page\n'; }`,
		"OpenBSD": `sysctl() { case $2 in kern.boottime) echo 1700000000;;
vm.loadavg) echo '0.50 0.25 0.10';; hw.ncpu) echo 4;; hw.physmem) echo 8589934592;; esac; }
vmstat() { printf '4096 bytes per page\n1048576 pages free\n524288 pages inactive\n'; }`,
		"macOS": `sysctl() { case $2 in kern.boottime) echo '{ sec = 1700000000, usec = 7 } Tue Nov 14 22:13:20 2023';;
vm.loadavg) echo '{ 0.50 0.25 0.10 }';; hw.ncpu) echo 4;; hw.memsize) echo 8589934592;; hw.physmem) echo 2147483648;; esac; }
vm_stat() { printf 'Mach Virtual Memory Statistics: (page size of 16384 bytes)\nPages free: 262144.\nPages inactive: 131072.\n'; }`,
	} {
		if got := probeWith(t, common+tools, t.TempDir()); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	proc := t.TempDir()
	for name, text := range map[string]string{
		"uptime": "61.5 9\n", "loadavg": "2.01 1.00 0.50 1/99 123\n", "meminfo": "MemTotal: 1000 kB\nMemFree: 10 kB\nMemAvailable: 200 kB\n",
	} {
		if err := os.WriteFile(filepath.Join(proc, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got := probeWith(t, `nproc() { echo 2; }; df() { echo 'root 100 79 21 79% /'; }
systemctl() { if [ "$2" = nginx ]; then echo active; else echo failed; false; fi; }`, proc, "nginx", "php fpm")
	const want = `"warnings":["load 2.01 is above the number of cores, 2","memory is 80% full (800K of 1000K)","service php fpm is failed"]`
	if !strings.Contains(got, want) {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestWhatIsUnavailableIsSaidToBe(t *testing.T) {
	got := probeWith(t, `for tool in sysctl getconf vm_stat vmstat df systemctl; do eval "$tool() { false; }"; done`, t.TempDir(), "nginx")
	if strings.Count(got, "is unavailable") != 5 || strings.Contains(got, "percent") || !strings.Contains(got, `"active":false`) {
		t.Errorf("got %s", got)
	}
	if _, err := parse("\n@uptime\n5", nil); err == nil {
		t.Error("a report that was cut short passed for a whole one")
	}
}
