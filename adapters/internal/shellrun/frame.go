package shellrun

import (
	"fmt"
	"strings"
)

// Bootstrap is the argument of the sh -c that waits for a script. The script
// comes as one line of input, ahead of the caller's own. read takes no byte past
// the line's end, and fails if the end never comes, so a script that is cut
// short does not run at all.
//
// It holds no single quote, backslash, ! or newline, and so means the same in
// single quotes to sh, tcsh and fish.
const Bootstrap = `IFS= read -r homeboy && eval "$homeboy"`

// Prelude returns the input that makes Bootstrap run text, and then wait for a
// script as before. text has Bootstrap as $2, should it start another sh in place
// of this one.
func Prelude(text string) []byte {
	return fmt.Appendf(nil, `set -- "${IFS#??}" '%[1]s'; eval '%[2]s'; %[1]s`+"\n", Bootstrap, oneLine(text))
}

// oneLine makes text fit between single quotes on one line. $1 must be a
// newline, which is the third character of a fresh shell's IFS.
func oneLine(text string) string {
	return strings.NewReplacer("'", `'\''`, "\n", `'"$1"'`).Replace(text)
}

// longLine is the size from which starting dd costs less than read does, which
// makes a system call for each byte.
const longLine = 4096

// frame returns the input that makes Bootstrap run text. The shell first prints
// the marker on both streams, followed by its process id on a line.
func frame(text, marker string) []byte {
	line := fmt.Sprintf(`unset homeboy; set -- "${IFS#??}"; echo %[1]s$$; echo %[1]s$$ >&2; eval 'set --; %s'    `, marker, oneLine(text))
	// The closing spaces are for bash, whose read may swallow up to three bytes
	// after text that is not valid in its locale.
	if len(line) < longLine {
		return []byte(line + "\n")
	}
	// dd stops short of the newline, and read takes whatever dd leaves.
	return fmt.Appendf(nil, `set -- "$(dd bs=%d count=1 2>/dev/null)"; IFS= read -r homeboy && eval "$1$homeboy"`+"\n%s\n", len(line)-4, line)
}
