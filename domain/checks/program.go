package checks

import (
	"bufio"
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// preferredExtension is chosen when several linked extensions have a script.
const preferredExtension = "wordpress"

// program is what does a check: the component's command, or else a script.
type program struct {
	command, script string
	// extension gives the context. It is nil for a command that has none.
	extension *extension.Extension
	linked    []extension.Extension
}

func (k Kind) commandOf(of component.Component) string {
	if k == Lint {
		return strings.TrimSpace(of.LintCommand)
	}
	return strings.TrimSpace(of.TestCommand)
}

func (k Kind) scriptOf(ext extension.Extension) string {
	if k == Lint {
		return ext.Lint.ExtensionScript
	}
	return ext.Test.ExtensionScript
}

func (k Kind) among(linked []extension.Extension) []extension.Extension {
	return slices.DeleteFunc(slices.Clone(linked), func(ext extension.Extension) bool { return k.scriptOf(ext) == "" })
}

// Offers reports whether a component has a command or a script for a check.
func (s *Service) Offers(of component.Component, kind Kind) (bool, error) {
	linked, err := s.Extensions.Linked(of.Extensions)
	return err == nil && (kind.commandOf(of) != "" || len(kind.among(linked)) > 0), err
}

func (s *Service) findProgram(kind Kind, of component.Component, dir string) (program, error) {
	linked, err := s.Extensions.Linked(of.Extensions)
	if err != nil {
		return program{}, err
	}
	able := kind.among(linked)
	found := program{command: kind.commandOf(of), extension: choose(able), linked: linked}
	switch {
	case found.command != "" && len(able) == 0:
		found.extension = choose(linked)
	case found.command != "":
	case len(able) == 0:
		err = s.nothingToRun(kind, of, dir)
	case found.extension == nil:
		err = severalScripts(kind, of, able)
	default:
		found.script, err = s.locateScript(kind, *found.extension)
	}
	return found, err
}

func choose(extensions []extension.Extension) *extension.Extension {
	for i, ext := range extensions {
		if ext.ID == preferredExtension || len(extensions) == 1 {
			return &extensions[i]
		}
	}
	return nil
}

func (s *Service) nothingToRun(kind Kind, of component.Component, dir string) error {
	refusal := fault.Invalid("extension", "component %q has no %s_command, and links no extension with a %[2]s script", of.ID, kind).
		Hint("Give it a command: homeboy component set %s --%s_command 'make %[2]s'", of.ID, kind)
	if _, err := s.Files.Stat(filepath.Join(dir, "composer.json")); err == nil {
		return refusal.Hint("It has a composer.json. If it is for WordPress: homeboy component set %s --extension wordpress", of.ID)
	}
	return refusal.Hint("Or link an extension: homeboy component set %s --extension ID", of.ID)
}

func severalScripts(kind Kind, of component.Component, able []extension.Extension) error {
	var ids []string
	for _, ext := range able {
		ids = append(ids, ext.ID)
	}
	return fault.Invalid("extension", "several extensions of component %q have a %s script: %s", of.ID, kind, strings.Join(ids, ", ")).
		Hint("Link only one of them, or give the component a %s_command.", kind)
}

// locateScript names the usual reasons why a script cannot start, which the
// system reports misleadingly or not at all.
func (s *Service) locateScript(kind Kind, ext extension.Extension) (string, error) {
	name := kind.scriptOf(ext)
	path := filepath.Join(ext.Dir, name)
	refuse := func(problem string) *fault.Error {
		return fault.Invalid(string(kind)+".extension_script", "the %s script of extension %q %s: %s", kind, ext.ID, problem, name)
	}
	if !filepath.IsLocal(name) {
		return "", refuse("is not a path inside the extension").Hint("Mend it in %s.", ext.File)
	}
	switch info, err := s.Files.Stat(path); {
	case errors.Is(err, fs.ErrNotExist), err == nil && !info.Mode().IsRegular():
		return "", refuse("does not exist").Hint("Mend its path in %s, or install the extension again.", ext.File)
	case err != nil:
		return "", fault.IO("read "+path, err)
	case runtime.GOOS != "windows" && info.Mode()&0o111 == 0:
		return "", refuse("is not executable").Hint("Run: chmod +x %s", path)
	case s.hasCRLF(path):
		return "", refuse("has Windows line endings (CRLF)").Hint("Save %s with LF line endings.", path)
	}
	return path, nil
}

func (s *Service) hasCRLF(path string) bool {
	file, err := s.Files.Open(path)
	if err != nil {
		return false // A program can be executable without being readable.
	}
	defer file.Close()
	line, _ := bufio.NewReader(file).ReadSlice('\n')
	return strings.HasPrefix(string(line), "#!") && strings.HasSuffix(string(line), "\r\n")
}
