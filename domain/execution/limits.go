package execution

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// maxVariableSize is what Linux allows for one variable or argument.
const maxVariableSize = 128 << 10

// checkSizes refuses a variable with which no program could start.
func checkSizes(env []string) error {
	for _, pair := range slices.Backward(env) {
		if name, _, _ := strings.Cut(pair, "="); len(pair) >= maxVariableSize {
			return tooLong(name, len(pair))
		}
	}
	return nil
}

func tooLong(name string, size int) error {
	return fault.Invalid(name, "%s holds %d KiB, and the system's limit for it is %d KiB", name, size>>10, maxVariableSize>>10).
		Hint("Pass less at a time, or keep a large value in a file and give its path as the setting.")
}

// startFault looks at sizes only after a failure, since other systems allow more than Linux.
func startFault(process ports.Process, err error) error {
	if oversize := checkSizes(process.Env); oversize != nil {
		return oversize
	}
	if len(process.Line) >= maxVariableSize {
		return tooLong("the command line", len(process.Line))
	}
	if strings.Contains(err.Error(), "argument list too long") {
		return fault.Invalid("settings", "the settings and arguments together are over the system's limit for starting a program, which `getconf ARG_MAX` gives").
			Hint("Keep large values in a file, and give its path as a setting.")
	}
	program := "the command"
	if len(process.Args) > 0 {
		program = process.Args[0]
	}
	return fault.IO("run "+program, err)
}
