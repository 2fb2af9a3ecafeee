package discovery

import (
	"context"
	_ "embed" // for the script
	"path"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/parallel"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/server"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// sitesAtOnce keeps a search from loading every site of a server together.
const sitesAtOnce = 4

//go:embed real_paths.sh
var realPathsScript string

// search says where to look, and for what.
type search struct {
	server     server.Server
	host       ports.Host
	extensions []extension.Extension
	// folders are searched besides each extension's usual places.
	folders []string
}

// found is a site, with what is needed to register it.
type found struct {
	Site

	ext extension.Extension
	// dir is where the search found it, at or under its base path.
	dir string
	// realDir and realBase have their links resolved.
	realDir, realBase string
	// folders holds absolute paths, by the usual path that each stands for.
	folders map[string]string
	// problem says why its description may have gaps.
	problem string
	// project is nil if the site has none yet. projectBase is its absolute base path.
	project                      *project.Project
	projectBase, realProjectBase string
}

// find fails only if a search failed and no other found anything.
func (f *Finder) find(ctx context.Context, in search) ([]*found, error) {
	folders, err := searchFolders(ctx, in.host, in.folders)
	if err != nil {
		return nil, err
	}
	var (
		sites    []*found
		failures []error
	)
	for _, ext := range in.extensions {
		more, err := f.searchBy(ctx, in.host, ext, folders)
		if err != nil && ctx.Err() != nil {
			return nil, err
		} else if err != nil {
			failures = append(failures, err)
		}
		sites = append(sites, more...)
	}
	if len(sites) == 0 && len(failures) > 0 {
		return nil, failures[0]
	}
	for _, failure := range failures {
		f.Reporter.Warn("sites may be missing: " + failure.Error())
	}
	if err := f.matchProjects(ctx, in, sites); err != nil {
		return nil, err
	}
	for _, site := range sites {
		f.warnOfGaps(site)
	}
	return sites, nil
}

// searchFolders refuses a folder that cannot be entered, which would only seem to hold no site.
func searchFolders(ctx context.Context, host ports.Host, typed []string) (folders []string, err error) {
	for _, name := range typed {
		folder, err := remote.Absolute(ctx, host, name)
		if err != nil {
			return nil, err
		}
		folders = append(folders, folder)
	}
	resolved, err := realPaths(ctx, host, folders)
	if at := slices.Index(resolved, ""); at >= 0 {
		return nil, fault.Invalid("search", "%s is not a folder that this login can enter on the server", folders[at]).
			Hint("--search takes a folder of the server. Quote a leading ~, or your own shell expands it.")
	}
	return folders, err
}

func (f *Finder) searchBy(ctx context.Context, host ports.Host, ext extension.Extension, folders []string) ([]*found, error) {
	dirs, err := f.runSearch(ctx, host, ext, folders)
	if err != nil {
		return nil, err
	}
	resolved, err := realPaths(ctx, host, dirs)
	if err != nil {
		return nil, err
	}
	var sites []*found
	for i, dir := range dirs {
		site := &found{Site: Site{ExtensionID: ext.ID, BasePath: dir}, ext: ext, dir: dir, realDir: resolved[i]}
		if site.realDir == "" {
			site.realDir = dir
		}
		if at := slices.IndexFunc(sites, func(other *found) bool { return other.realDir == site.realDir }); at < 0 {
			sites = append(sites, site)
		} else if site.standing() > sites[at].standing() {
			sites[at] = site
		}
	}
	sites = withoutPastReleases(sites)
	for _, err := range parallel.Map(sites, sitesAtOnce, func(site *found) error { return f.describe(ctx, host, site) }) {
		if err != nil {
			return nil, err
		}
	}
	return sites, nil
}

// standing ranks the paths that lead to one site. Tools that deploy whole sites
// move a link named current, so only that path stays true.
func (s *found) standing() int {
	switch {
	case strings.Contains(s.dir+"/", "/current/"):
		return 2
	case s.dir == s.realDir:
		return 1
	}
	return 0
}

// withoutPastReleases drops what such tools keep beside that link.
func withoutPastReleases(sites []*found) []*found {
	var kept []string
	for _, site := range sites {
		if top, _, linked := strings.Cut(site.dir+"/", "/current/"); linked {
			kept = append(kept, top+"/releases/")
		}
	}
	return slices.DeleteFunc(sites, func(site *found) bool {
		return slices.ContainsFunc(kept, func(folder string) bool { return strings.HasPrefix(site.dir, folder) })
	})
}

// runSearch gives the absolute folders that an extension's find_command names.
func (f *Finder) runSearch(ctx context.Context, host ports.Host, ext extension.Extension, folders []string) (dirs []string, err error) {
	built, err := f.Contexts.Build(ctx, execution.Request{Extension: ext})
	if err != nil {
		return nil, err
	}
	rules := ext.Platform.Discovery
	if len(folders) > 0 && !takesFolders(ext) {
		f.Reporter.Warn("the extension " + ext.ID + ` does not look under --search, since its find_command has no "$@"`)
	}
	command, err := built.Command(ctx, rules.FindCommand)
	if err != nil {
		return nil, err
	}
	output, err := built.RunOn(ctx, host, withArguments(command.Line, folders...), execution.Streams{})
	if err != nil {
		return nil, remote.Fault(err)
	}
	for line := range strings.Lines(output.Stdout) {
		if line = strings.TrimRight(line, "\r\n"); strings.TrimSpace(line) == "" {
			continue
		}
		if rules.BasePathTransform == "dirname" {
			line = path.Dir(path.Clean(line))
		}
		dir, err := remote.Absolute(ctx, host, line)
		if err != nil {
			return nil, err
		}
		dirs = append(dirs, dir)
	}
	return dirs, f.checkSearch(ext, output)
}

func takesFolders(ext extension.Extension) bool {
	return strings.Contains(ext.Platform.Discovery.FindCommand, "$@")
}

// checkSearch bears with status 1, which find gives for one unreadable folder
// and grep for no match. Any other failure with no result means "could not tell".
func (f *Finder) checkSearch(ext extension.Extension, output execution.Output) error {
	said, _, _ := strings.Cut(strings.TrimSpace(output.Stderr), "\n")
	if output.Status > 1 && strings.TrimSpace(output.Stdout) == "" {
		return fault.New(fault.RemoteCommandFailed, "the find_command of extension %q failed with exit status %d", ext.ID, output.Status).
			With(fault.Details{"exit_code": output.Status, "stderr": output.Stderr})
	}
	if output.Status != 0 && said != "" {
		f.Reporter.Warn("the search by " + ext.ID + " may have missed sites: " + said)
	}
	return nil
}

func withArguments(script string, arguments ...string) string {
	return "set -- " + shell.Join(arguments...) + "\n" + script
}

// realPaths resolves the links in absolute folders. One that cannot be entered gives "".
func realPaths(ctx context.Context, host ports.Host, dirs []string) ([]string, error) {
	if len(dirs) == 0 {
		return nil, nil
	}
	var output strings.Builder
	script := ports.Script{Text: realPathsScript, Stdin: strings.NewReader(strings.Join(dirs, "\n") + "\n"), Stdout: &output}
	if _, err := host.Run(ctx, script); err != nil {
		return nil, remote.Fault(err)
	}
	resolved := strings.Split(strings.TrimSuffix(output.String(), "\n"), "\n")
	if len(resolved) != len(dirs) {
		return nil, fault.New(fault.RemoteCommandFailed, "the server did not say where the folders %q lead", dirs).
			Hint("A folder with a line break in its path cannot be searched.")
	}
	return resolved, nil
}
