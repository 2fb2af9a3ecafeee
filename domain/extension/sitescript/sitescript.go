// Package sitescript prepares the scripts that extensions run on a site's server.
package sitescript

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// maxSize bounds a script with its attachments, which travel as one argument.
const maxSize = 64 << 10

// Script is an extension's script with the variables that it always gets.
type Script struct {
	text      string
	variables map[string]string
}

// Read loads a script, and the files whose content it gets as variables.
func Read(files ports.FileReader, ext extension.Extension, name string, attachments map[string]string) (Script, error) {
	size := 0
	read := func(name string) (string, error) {
		content, err := files.ReadFile(filepath.Join(ext.Dir, filepath.FromSlash(name)), maxSize)
		if err != nil {
			return "", err
		}
		if size += len(content); size > maxSize {
			return "", fmt.Errorf("its files are over %d KiB", maxSize>>10)
		}
		text, err := textfile.Decode(content)
		return strings.ReplaceAll(text, "\r\n", "\n"), err
	}
	script := Script{variables: map[string]string{"HOMEBOY_CLI_PATH": "wp"}}
	if ext.CLI != nil {
		script.variables["HOMEBOY_CLI_PATH"] = cmp.Or(ext.CLI.DefaultCLIPath, "wp")
	}
	var err error
	script.text, err = read(name)
	for variable, file := range attachments {
		if !regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString(variable) {
			return script, fmt.Errorf("%q cannot name a variable", variable)
		}
		if err == nil {
			script.variables[variable], err = read(file)
		}
	}
	return script, err
}

// Command runs the script for a site whose absolute folder is base. Over a root
// login it runs as the site's owner.
func (s Script) Command(site project.Project, base string, more map[string]string) string {
	variables := map[string]string{"HOMEBOY_BASE_PATH": base, "HOMEBOY_DOMAIN": site.Domain}
	maps.Copy(variables, s.variables)
	maps.Copy(variables, more)
	var exports strings.Builder
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		exports.WriteString("export " + name + "=" + shell.Quote(variables[name]) + "\n")
	}
	return exports.String() + remote.AsOwner(base, site.RunAs, s.text)
}

// Candidates lists the extensions that fit and may know a site: those that it or
// its components link, or else all that are installed or bundled.
func Candidates(registry *extension.Registry, site project.Project, components []component.Component, fits func(extension.Manifest) bool) ([]extension.Extension, error) {
	links := map[string]component.ExtensionLink{}
	for _, one := range components {
		maps.Copy(links, one.Extensions)
	}
	maps.Copy(links, site.Extensions)
	misfit := func(ext extension.Extension) bool { return !fits(ext.Manifest) }
	linked, err := registry.Linked(links)
	if linked = slices.DeleteFunc(linked, misfit); err != nil || len(linked) > 0 {
		return linked, err
	}
	for _, id := range registry.Uninstalled(fits) {
		if _, err := registry.Use(id); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(registry.All(), misfit), nil
}
