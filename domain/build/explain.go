package build

import (
	"bytes"
	"path/filepath"

	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// maxScriptSize bounds what is read to explain a failure.
const maxScriptSize = 1 << 20

// noCommand refuses a component with no build, and names the scripts that its extensions lack.
func (b *Builder) noCommand(of component.Component) error {
	refusal := fault.Invalid("build_command", "component %q has no build command", of.ID)
	linked, _ := b.Extensions.Linked(of.Extensions) // They loaded when the command was sought.
	for _, ext := range linked {
		if ext.Build.ExtensionScript != "" {
			refusal = refusal.Hint("The build script of extension %q does not exist: %s. Mend its path in %s.", ext.ID, ext.Build.ExtensionScript, ext.File)
		}
	}
	return refusal.Hint("Give it one with: homeboy component set %s --build-command 'make zip'", of.ID)
}

// warnOfCRLF names a cause that shells report obscurely. It is no reason to
// refuse a script, since other interpreters take such lines.
func (b *Builder) warnOfCRLF(failed step) {
	if failed.script == "" {
		return
	}
	path := failed.script
	if !filepath.IsAbs(path) {
		path = filepath.Join(failed.Dir, path)
	}
	if text, err := b.Files.ReadFile(path, maxScriptSize); err == nil && bytes.Contains(text, []byte("\r\n")) {
		b.Reporter.Warn(path + " has Windows line endings (CRLF), which a shell cannot run; save it with LF")
	}
}
