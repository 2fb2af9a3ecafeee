package version

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/fault"
)

const cargoManifest = "Cargo.toml"

// crate is a package of a Cargo workspace whose version a release changes.
type crate struct{ name, from, to string }

// draftCargo keeps a Cargo workspace building once its targets are drafted: its
// members require each other's new versions, and Cargo.lock names them.
func (r *Reader) draftCargo(files *drafts, sites Sites) (problems []error) {
	var roots []string
	for _, site := range sites {
		if filepath.Base(site.FullPath) == cargoManifest {
			roots = append(roots, r.cargoRoot(filepath.Dir(site.FullPath)))
		}
	}
	slices.Sort(roots)
	for _, root := range slices.Compact(roots) {
		if err := r.draftWorkspace(files, root); err != nil {
			problems = append(problems, fault.Invalid("version_targets", "cannot update the Cargo workspace in %s: %v", root, err))
		}
	}
	return problems
}

// cargoRoot is the nearest folder of the repository that declares a workspace, or else dir.
func (r *Reader) cargoRoot(dir string) string {
	declares := regexp.MustCompile(`(?m)^\[workspace[.\]]`)
	for above := dir; ; above = filepath.Dir(above) {
		if data, _ := r.files.ReadFile(filepath.Join(above, cargoManifest), MaxFileSize); declares.MatchString(searchable(string(data))) {
			return above
		}
		if _, err := r.files.RealPath(filepath.Join(above, ".git")); err == nil || above == filepath.Dir(above) {
			return dir
		}
	}
}

func (r *Reader) draftWorkspace(files *drafts, root string) error {
	const depth = 5
	manifests := map[string]*draft{}
	for _, name := range listFiles(r.files, root, depth) {
		if path := filepath.Join(root, name); filepath.Base(path) == cargoManifest {
			var err error
			if manifests[filepath.Dir(path)], err = r.draftOf(files, path); err != nil {
				return err
			}
		}
	}
	raised := map[string]crate{}
	workspace := cmp.Or(manifests[root], &draft{})
	for dir, manifest := range manifests {
		from, to := crateVersion(manifest.opened, workspace.opened), crateVersion(manifest.text, workspace.text)
		if from != to {
			raised[dir] = crate{name: tomlValue(manifest.text, "package", "name"), from: from, to: to}
		}
	}
	for dir, manifest := range manifests {
		manifest.text = withRequirements(manifest.text, func(path string) crate { return raised[filepath.Join(dir, filepath.FromSlash(path))] })
	}
	return r.draftLocks(files, root, raised)
}

// draftLocks also covers a second lock file, such as Cargo.lock.msrv or Cargo-minimal.lock.
func (r *Reader) draftLocks(files *drafts, root string, raised map[string]crate) error {
	for _, name := range listFiles(r.files, root, 1) {
		if !regexp.MustCompile(`^Cargo(?:-\w+)?\.lock(?:\.(?:msrv|min\w*))?$`).MatchString(name) {
			continue
		}
		lock, err := r.draftOf(files, filepath.Join(root, name))
		if err != nil {
			return err
		}
		for _, member := range raised {
			lock.text = withLocked(lock.text, member)
		}
	}
	return nil
}

func tomlValue(text, table, key string) string {
	if match := regexp.MustCompile(`(?m)` + keyInTable(table, key) + `["']?([^"'\n]*)`).FindStringSubmatch(unixLines(text)); match != nil {
		return match[1]
	}
	return ""
}

func crateVersion(manifest, workspace string) string {
	own := tomlValue(manifest, "package", "version")
	if strings.HasPrefix(own, "{") || tomlValue(manifest, "package", `version\.workspace`) != "" {
		return tomlValue(workspace, "workspace.package", "version")
	}
	return own
}

// withRequirements rewrites the dependencies that give both a path and a
// version, whether as an inline table or as a table of their own.
func withRequirements(manifest string, at func(path string) crate) string {
	dependency := regexp.MustCompile(`(?m)\{[^{}]*\}|^\[[^\]\n]*dependencies\.[^\]\n]+\].*(?:\n[^\[\n].*|\n$)*`)
	path := regexp.MustCompile(`(?m)(?:^|[{,])\s*path\s*=\s*["']([^"']+)`)
	requirement := regexp.MustCompile(`(?m)(?:^|[{,])\s*version\s*=\s*["']([=^~]?) *(\d[^"', ]*)["']`)
	return dependency.ReplaceAllStringFunc(manifest, func(entry string) string {
		where, wanted := path.FindStringSubmatch(entry), requirement.FindStringSubmatchIndex(entry)
		if where == nil || wanted == nil {
			return entry
		}
		return entry[:wanted[4]] + at(where[1]).requiredAs(entry[wanted[2]:wanted[3]], entry[wanted[4]:wanted[5]]) + entry[wanted[5]:]
	})
}

// requiredAs gives what a requirement should say of the crate. One that was
// looser than its exact version stays for as long as it is met.
func (c crate) requiredAs(operator, written string) string {
	next, err := semver.NewVersion(c.to)
	if err != nil {
		return written
	}
	if accepts, err := semver.NewConstraint(cmp.Or(operator, "^") + written); written != c.from && err == nil && accepts.Check(next) {
		return written
	}
	if parts := strings.Count(written, ".") + 1; parts < 3 && next.Prerelease() == "" {
		return strings.Join(strings.Split(c.to, ".")[:parts], ".")
	}
	return c.to
}

// withLocked sets a crate's version in Cargo.lock. A package with a source is a namesake from a registry.
func withLocked(lock string, member crate) string {
	entry := regexp.MustCompile(`(?m)^(name = "` + regexp.QuoteMeta(member.name) + `"\r?\nversion = ")[^"]*("\s*(?:\z|\[|dependencies))`)
	if !entry.MatchString(lock) {
		return lock
	}
	lock = entry.ReplaceAllString(lock, "${1}"+member.to+"${2}")
	return strings.ReplaceAll(lock, `"`+member.name+" "+member.from+`"`, `"`+member.name+" "+member.to+`"`)
}
