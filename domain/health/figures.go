package health

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const kibibyte = 1024

// numbers gives the figures in a text, passing over all else.
func numbers(text string) []float64 {
	var found []float64
	for _, word := range strings.FieldsFunc(text, func(char rune) bool { return !strings.ContainsRune("0123456789.", char) }) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			found = append(found, number)
		}
	}
	return found
}

func readUptime(parts map[string]string) string {
	if up := numbers(parts["uptime"]); len(up) > 0 {
		return spellDuration(int64(up[0]))
	}
	boot, now := numbers(parts["boot"]), numbers(parts["now"])
	if len(boot) == 0 || len(now) == 0 || boot[0] > now[0] || !strings.ContainsAny(parts["boot"][:1], "{0123456789") {
		return ""
	}
	return spellDuration(int64(now[0] - boot[0]))
}

// spellDuration gives the two largest units, as in "3 days, 4 hours".
func spellDuration(seconds int64) string {
	count := func(amount int64, unit string) string {
		if amount != 1 {
			unit += "s"
		}
		return fmt.Sprintf("%d %s", amount, unit)
	}
	days, hours, minutes := seconds/86400, seconds/3600%24, seconds/60%60
	switch {
	case days > 0:
		return count(days, "day") + ", " + count(hours, "hour")
	case hours > 0:
		return count(hours, "hour") + ", " + count(minutes, "minute")
	}
	return count(minutes, "minute")
}

func readLoad(parts map[string]string) *Load {
	averages := numbers(parts["load"])
	if len(averages) < 3 {
		return nil
	}
	cores, _ := strconv.Atoi(parts["cores"]) // 0 stands for unknown
	return &Load{One: averages[0], Five: averages[1], Fifteen: averages[2], Cores: cores}
}

// readDisk counts back from the percentage, since a device's name may hold
// spaces. That figure is df's own, which allows for the blocks kept for root.
func readDisk(table string) *Usage {
	fields := strings.Fields(table)
	if len(fields) < 6 {
		return nil
	}
	row := numbers(strings.Join(fields[len(fields)-5:], " "))
	if len(row) != 4 || row[0] == 0 || !strings.HasSuffix(fields[len(fields)-2], "%") {
		return nil
	}
	return &Usage{Used: spellSize(row[1] * kibibyte), Total: spellSize(row[0] * kibibyte), Percent: int(row[3])}
}

// readMemory does not count as used what the kernel would give up on demand.
func readMemory(parts map[string]string) *Usage {
	if info := counters(parts["meminfo"]); info["memtotal kb"] > 0 {
		available, stated := info["memavailable kb"]
		if !stated {
			available = info["memfree kb"] + info["buffers kb"] + info["cached kb"]
		}
		return memoryUsage(info["memtotal kb"]*kibibyte, available*kibibyte)
	}
	pages := counters(parts["pages"])
	free, stated := pages["pages free"]
	size := cmp.Or(pages["bytes per page"], pages["mach virtual memory statistics page size of bytes"])
	total := slices.Max(append(numbers(parts["physical"]), 0))
	if !stated || size == 0 || total == 0 {
		return nil
	}
	return memoryUsage(total, (free+pages["pages inactive"]+pages["pages speculative"])*size)
}

// counters reads lines that have one figure each, and names each by its words in lower case.
func counters(text string) map[string]float64 {
	found := map[string]float64{}
	for line := range strings.Lines(strings.ToLower(text)) {
		if figures := numbers(line); len(figures) == 1 {
			words := strings.FieldsFunc(line, func(char rune) bool { return char < 'a' || char > 'z' })
			found[strings.Join(words, " ")] = figures[0]
		}
	}
	return found
}

func memoryUsage(total, available float64) *Usage {
	used := max(total-available, 0)
	return &Usage{Used: spellSize(used), Total: spellSize(total), Percent: int(math.Round(100 * used / total))}
}

// spellSize writes bytes as df -h does: rounded up, with a decimal below ten.
func spellSize(bytes float64) string {
	size, units := bytes/kibibyte, "KMGTPE"
	for math.Ceil(size) >= kibibyte && len(units) > 1 {
		size, units = size/kibibyte, units[1:]
	}
	if tenths := math.Ceil(size * 10); tenths < 100 {
		return fmt.Sprintf("%.1f%c", tenths/10, units[0])
	}
	return fmt.Sprintf("%.0f%c", math.Ceil(size), units[0])
}
