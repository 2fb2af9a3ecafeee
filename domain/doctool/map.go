package doctool

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/sourcetree"
)

// MapRequest says which code to map.
type MapRequest struct {
	Target string
	// SourceDirs are relative to the component. With none, the usual ones are mapped.
	SourceDirs     []string
	IncludePrivate bool
}

// Map describes a component's types, by folder.
func (s *Service) Map(ctx context.Context, request MapRequest) (Map, error) {
	of, err := s.idFirst(ctx, request.Target)
	if err != nil {
		return Map{}, err
	}
	return s.mapOf(ctx, of, request)
}

func (s *Service) mapOf(ctx context.Context, of subject, request MapRequest) (Map, error) {
	folders, err := s.sourceFolders(of, request.SourceDirs)
	if err != nil {
		return Map{}, err
	}
	rules := sourcetree.ForAudit(nil)
	rules.SkipAnywhere = append(rules.SkipAnywhere, "test", "tests", "__tests__", "Test", "Tests")
	rules.SkipHidden = true
	for _, folder := range folders { // A folder that is asked for is mapped, whatever its name.
		rules.SkipAnywhere = slices.DeleteFunc(rules.SkipAnywhere, func(name string) bool { return strings.Contains("/"+folder+"/", "/"+name+"/") })
	}
	if rules.Exclude, err = s.allBut(of, ".", folders); err != nil {
		return Map{}, err
	}
	code, err := s.load(ctx, of, rules)
	if err != nil {
		return Map{}, err
	}
	return describe(of.ID, code.Files, request.IncludePrivate), nil
}

func (s *Service) sourceFolders(of subject, chosen []string) ([]string, error) {
	var folders []string
	for _, folder := range chosen {
		if folder = strings.TrimSpace(folder); folder == "" {
			continue
		}
		if !filepath.IsLocal(folder) || !s.isFolder(of.abs(folder)) {
			return nil, fault.Invalid("source-dirs", "%s is not a folder inside %s", folder, of.root).Hint("Give folders relative to the component, as in src,lib.")
		}
		folders = append(folders, filepath.ToSlash(filepath.Clean(folder)))
	}
	if len(folders) == 0 {
		existing := func(names string) []string {
			return slices.DeleteFunc(strings.Fields(names), func(name string) bool { return !s.isFolder(of.abs(name)) })
		}
		folders = existing("src lib inc app components extensions crates")
		if others := existing("includes classes admin modules packages internal pkg cmd Sources"); len(folders) > 0 && len(others) > 0 {
			s.Reporter.Warn("the map leaves out " + strings.Join(others, ", ") + "; to take all in, pass --source-dirs " + strings.Join(append(others, folders...), ","))
		}
	}
	if len(folders) == 0 {
		folders = []string{"."}
	}
	return folders, nil
}

// allBut gives globs for whatever under dir is neither in folders nor on the way to one.
func (s *Service) allBut(of subject, dir string, folders []string) (globs []string, err error) {
	if within(folders, dir) {
		return nil, nil
	}
	entries, err := s.Files.ReadDir(of.abs(dir))
	if err != nil {
		return nil, fault.IO("list "+of.abs(dir), err)
	}
	literal := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		below := []string{literal.Replace(name)}
		if slices.ContainsFunc(folders, func(folder string) bool { return within([]string{name}, folder) }) {
			if below, err = s.allBut(of, name, folders); err != nil {
				return nil, err
			}
		}
		globs = append(globs, below...)
	}
	return globs, nil
}

func within(folders []string, file string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return folder == "." || strings.HasPrefix(file+"/", folder+"/") })
}
