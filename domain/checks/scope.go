package checks

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// scopeOf gives tests nothing of the defaults, which often leave the tests out.
func (k Kind) scopeOf(of component.Component) component.Scope {
	switch {
	case of.Scopes == nil:
		return component.Scope{}
	case k == Lint:
		return of.Scopes.Lint.Over(of.Scopes.Defaults)
	}
	return of.Scopes.Test.Over(nil)
}

func (r *run) inScope(files []string) []string {
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !r.scope.Admits(file) })
}

// narrowToScope picks from the component's files that fit. It chooses nil if the scope leaves none of them out.
func (r *run) narrowToScope(fits func(file string) bool) (chosen, all []string, err error) {
	if !r.scope.Narrows() {
		return nil, nil, nil
	}
	all, err = r.filesUnder(".")
	all = slices.DeleteFunc(all, func(file string) bool { return !fits(file) })
	chosen = r.inScope(all)
	switch {
	case err != nil, len(chosen) == len(all):
		return nil, nil, err
	case len(chosen) == 0:
		return nil, nil, fault.InvalidValue("scopes", "", "the scopes of component %q leave nothing to %s", r.component.ID, r.kind).
			Hint("Mend scopes.%s. Its globs start in the component's folder.", r.kind)
	}
	return chosen, all, nil
}

// byFolder shortens a list of files, by naming each folder that the scope holds whole.
func (r *run) byFolder(chosen, all []string) []string {
	partial := map[string]bool{".": true}
	for _, file := range all {
		for folder := path.Dir(file); !partial[folder] && !r.scope.Admits(file); folder = path.Dir(folder) {
			partial[folder] = true
		}
	}
	names := make([]string, len(chosen))
	for i, name := range chosen {
		for !partial[path.Dir(name)] {
			name = path.Dir(name)
		}
		names[i] = name
	}
	return slices.Compact(names)
}

// filesUnder leaves out dependencies and hidden folders.
func (r *run) filesUnder(folder string) (files []string, err error) {
	entries, err := r.Files.ReadDir(filepath.Join(r.dir, folder))
	if err != nil {
		return nil, fault.IO("list "+folder, err)
	}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case entry.Type().IsRegular():
			files = append(files, path.Join(folder, name))
		case entry.IsDir() && name[0] != '.' && name != "vendor" && name != "node_modules":
			below, err := r.filesUnder(path.Join(folder, name))
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		}
	}
	return files, nil
}

// passScope names the scope's files to the program, and warns where that may not be enough.
func (r *run) passScope(variable, list string) {
	if len(list) > maxVariableBytes {
		r.Reporter.Warn("the scopes were not applied, since the names of their files are over the limit of 127 KiB")
		return
	}
	if command := r.program.command; command != "" && !strings.Contains(command, variable) {
		r.Reporter.Warn("the scopes apply to " + string(r.kind) + "_command only if what it runs reads " + variable)
	}
	r.set(variable, list)
}
