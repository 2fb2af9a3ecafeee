package target

import (
	"fmt"
	"io/fs"
	"strconv"
	"strings"
)

// Modes holds chmod modes that are applied over the artifact's own. An empty
// one changes nothing.
type Modes struct {
	Folders, Files string
}

// Bits of a mode as chmod numbers them.
const (
	anyExecute   fs.FileMode = 0o111
	usualFolder  fs.FileMode = 0o755
	usualFile    fs.FileMode = 0o644
	specialModes fs.FileMode = 0o7000
	setgid       fs.FileMode = 0o2000
	sticky       fs.FileMode = 0o1000
)

// apply does what chmod would. The settings have checked its syntax.
func (m Modes) apply(mode fs.FileMode, folder bool) fs.FileMode {
	change := m.Files
	if folder {
		change = m.Folders
	}
	if number, err := strconv.ParseUint(change, 8, 32); err == nil {
		return fs.FileMode(number)
	}
	for clause := range strings.SplitSeq(change, ",") {
		mode = applyClause(mode, clause, folder)
	}
	return mode
}

// applyClause applies one clause, such as go-w or u=rw+X. With no class named,
// the usual umask of 022 holds.
func applyClause(mode fs.FileMode, clause string, folder bool) fs.FileMode {
	actions := strings.TrimLeft(clause, "ugoa")
	var classes fs.FileMode
	for _, class := range clause[:len(clause)-len(actions)] {
		classes |= map[rune]fs.FileMode{'u': 0o4700, 'g': 0o2070, 'o': 0o1007, 'a': 0o7777}[class]
	}
	settable := classes
	if classes == 0 {
		classes, settable = 0o7777, 0o7755
	}
	for actions != "" {
		rest := strings.TrimLeft(actions[1:], "rwxXstugo")
		bits := namedBits(mode, actions[1:len(actions)-len(rest)], folder) & settable
		switch actions[0] {
		case '+':
			mode |= bits
		case '-':
			mode &^= bits
		default:
			mode = mode&^classes | bits
		}
		actions = rest
	}
	return mode
}

func namedBits(mode fs.FileMode, letters string, folder bool) (bits fs.FileMode) {
	meanings := map[rune]fs.FileMode{
		'r': 0o444, 'w': 0o222, 'x': anyExecute, 's': 0o6000, 't': 0o1000,
		'u': (mode >> 6 & 7) * anyExecute, 'g': (mode >> 3 & 7) * anyExecute, 'o': (mode & 7) * anyExecute,
	}
	if folder || mode&anyExecute != 0 {
		meanings['X'] = anyExecute
	}
	for _, letter := range letters {
		bits |= meanings[letter]
	}
	return bits
}

// modeOf reads the permissions in a line of ls -l.
func modeOf(stat string) (mode fs.FileMode) {
	for i, letter := range stat[1:min(len(stat), len("drwxr-xr-x"))] {
		if !strings.ContainsRune("-ST", letter) {
			mode |= 0o400 >> i
		}
		if strings.ContainsRune("sStT", letter) {
			mode |= 0o4000 >> (i / 3)
		}
	}
	return mode
}

// octal has five digits, without which GNU chmod leaves a folder's setgid bit on.
func octal(mode fs.FileMode) string { return fmt.Sprintf("%05o", uint32(mode)) }
