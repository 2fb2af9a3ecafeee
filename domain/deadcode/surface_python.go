package deadcode

import (
	"path"
	"strings"

	"homeboy/ports"
)

// severalPackages in one folder make it a place where libraries are installed.
const severalPackages = 5

// offersPython takes any package or distribution for a library, and loose scripts for a program.
func (s *surface) offersPython(function declared) bool {
	file := function.file.Path
	if s.nearest(file, "__init__.py", "pyproject.toml", "setup.py", "setup.cfg") == "" {
		if function.file.Refers("__all__") && function.Owner != "" {
			return true
		}
		// A lone module is a library too if it lies among packages, as installed ones do, or is documented and no program.
		return s.packagesIn[path.Dir(file)] >= severalPackages || opensWithDocstring(s.text(file)) && !function.file.Refers("__main__") && !function.file.Refers("__all__")
	}
	module := strings.TrimSuffix(path.Base(file), ".py")
	if function.Owner != "" || !strings.HasPrefix(module, "_") || module == "__init__" {
		return true
	}
	return s.importedWhole(module, func(ports.Import) bool { return true })
}

func opensWithDocstring(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			return startsWithAny(strings.TrimPrefix(line, "r"), `"""`, "'''")
		}
	}
	return false
}
