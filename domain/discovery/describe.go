package discovery

import (
	"cmp"
	"context"
	"html"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/domain/slug"
	"homeboy/domain/template"
	"homeboy/ports"
)

// describeWait keeps one site whose database hangs from holding up the rest.
const describeWait = 30 * time.Second

// describe learns what it can of a site. A broken site is still a site, so only
// a broken extension or a lost connection is an error.
func (f *Finder) describe(ctx context.Context, host ports.Host, site *found) error {
	built, err := f.Contexts.Build(ctx, execution.Request{Extension: site.ext})
	if err != nil {
		return err
	}
	built.Values["basePath"] = template.Text(site.dir)
	limited, cancel := context.WithTimeout(ctx, describeWait)
	defer cancel()
	for _, step := range []func(context.Context, ports.Host, *execution.Context, *found) error{f.readFiles, f.load, askName} {
		switch err := step(limited, host, built, site); {
		case err != nil && ctx.Err() == nil && limited.Err() != nil:
			site.problem = "it did not answer in " + describeWait.String()
		case err != nil:
			return err
		}
	}
	site.Name = cmp.Or(site.Name, path.Base(site.BasePath))
	return nil
}

// readFiles runs as the login, which sees most, since the script runs none of the site's code.
func (f *Finder) readFiles(ctx context.Context, host ports.Host, _ *execution.Context, site *found) error {
	script, err := f.script(site, site.ext.Platform.Discovery.DescribeScript)
	if script == "" {
		return err
	}
	return site.hear(ctx, host, script, "")
}

// load runs the site's code, so where even its owner is root, it runs as nobody.
func (f *Finder) load(ctx context.Context, host ports.Host, built *execution.Context, site *found) error {
	rules := site.ext.Platform.Discovery
	if rules.LoadCommand == "" {
		return nil
	}
	input, err := f.script(site, rules.LoadScript)
	if err != nil {
		return err
	}
	command, err := built.Command(ctx, rules.LoadCommand)
	if err != nil {
		return err
	}
	return site.hear(ctx, host, remote.AsOwner(site.BasePath, "", remote.AsOwner(site.BasePath, "nobody", command.Line)), input)
}

func askName(ctx context.Context, host ports.Host, built *execution.Context, site *found) error {
	text := site.ext.Platform.Discovery.DisplayNameCommand
	if site.Name != "" || strings.TrimSpace(text) == "" {
		return nil
	}
	command, err := built.Command(ctx, text)
	if err != nil {
		return err
	}
	answer, err := built.RunOn(ctx, host, remote.AsOwner(site.BasePath, "", command.Line), execution.Streams{})
	if err == nil && answer.Status == 0 {
		// PHP prints its notices first.
		lines := strings.Split(strings.TrimSpace(answer.Stdout), "\n")
		site.Name = plainName(lines[len(lines)-1])
	}
	return remote.Fault(err)
}

func (f *Finder) script(site *found, name string) (string, error) {
	if name == "" {
		return "", nil
	}
	content, err := fs.ReadFile(f.Extensions.FS(site.ext.Dir), path.Clean(name))
	if err != nil {
		return "", fault.IO("read the script "+name+" of the extension "+site.ext.ID, err).Hint("Mend its platform.discovery, or install it again.")
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n"), nil
}

// hear takes in a script's facts. All else that it prints is dropped, since a
// site's errors can quote its secrets.
func (s *found) hear(ctx context.Context, host ports.Host, script, input string) error {
	var output strings.Builder
	script = "export HOMEBOY_SITE_PATH=" + shell.Quote(s.dir) + "\n" + script
	status, err := host.Run(ctx, ports.Script{Text: script, Stdin: strings.NewReader(input), Stdout: &output})
	if err != nil {
		return remote.Fault(err)
	}
	for line := range strings.Lines(output.String()) {
		if fact, said := strings.CutPrefix(strings.TrimRight(line, "\r\n"), "homeboy:"); said {
			key, value, _ := strings.Cut(fact, " ")
			s.learn(key, value)
		}
	}
	if status != 0 && s.problem == "" {
		s.problem = "the extension's script exited with status " + strconv.Itoa(status)
	}
	return nil
}

// learn lets a later fact replace an earlier one.
func (s *found) learn(key, value string) {
	if value == "" {
		return
	}
	switch key {
	case "name":
		s.Name = plainName(value)
	case "domain":
		s.Domain = domainOf(value)
	case "table_prefix":
		s.TablePrefix = value
	case "owner":
		s.Owner = value
	case "problem":
		s.problem = cmp.Or(s.problem, value)
	case "base_path":
		if _, above := under(s.absolute(value), s.dir); above {
			s.BasePath = s.absolute(value)
		}
	case "folder":
		if usual, actual, _ := strings.Cut(value, " "); actual != "" {
			if s.folders == nil {
				s.folders = map[string]string{}
			}
			s.folders[usual] = s.absolute(actual)
		}
	case "sub_site":
		s.addSubSite(value)
	}
}

// addSubSite reads NUMBER ADDRESS NAME. The first is the default.
func (s *found) addSubSite(value string) {
	words := append(strings.SplitN(value, " ", 3), "", "")
	number, err := strconv.Atoi(words[0])
	if err != nil || words[1] == "" {
		return
	}
	s.Layout = cmp.Or(s.Layout, &Layout{})
	sub := project.SubTarget{Name: plainName(words[2]), Domain: domainOf(words[1]), Number: &number, IsDefault: len(s.SubTargets) == 0}
	// Commands pick a sub-target by the slug of its name.
	if slug.Of(sub.Name) == "" || slices.ContainsFunc(s.SubTargets, func(other project.SubTarget) bool { return slug.Of(other.Name) == slug.Of(sub.Name) }) {
		sub.Name = cmp.Or(sub.Name, "Site") + " " + words[0]
	}
	s.SubTargets = append(s.SubTargets, sub)
}

func (s *found) absolute(name string) string {
	if path.IsAbs(name) {
		return path.Clean(name)
	}
	return path.Join(s.dir, name)
}

// plainName undoes the HTML entities in which web applications keep their titles.
func plainName(name string) string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(html.UnescapeString(name), "")), " ")
}

// domainOf keeps an address's port and path, but not its scheme, nor a login in it.
func domainOf(address string) string {
	if _, rest, isURL := strings.Cut(address, "://"); isURL {
		address = rest
	}
	host, _, _ := strings.Cut(address, "/")
	return strings.TrimRight(address[strings.LastIndex(host, "@")+1:], "/ ")
}

// under gives the path from a folder to something at or in it.
func under(folder, name string) (string, bool) {
	rest, inside := strings.CutPrefix(name+"/", strings.TrimSuffix(folder, "/")+"/")
	return strings.TrimSuffix(rest, "/"), inside
}

// warnOfGaps speaks only of what the site's project lacks too.
func (f *Finder) warnOfGaps(site *found) {
	if rules := site.ext.Platform.Discovery; rules.DescribeScript == "" && rules.LoadCommand == "" {
		return
	}
	known := cmp.Or(site.project, &project.Project{})
	var gaps []string
	if cmp.Or(site.Domain, known.Domain) == "" {
		gaps = append(gaps, "domain")
	}
	if cmp.Or(site.TablePrefix, known.TablePrefix) == "" && site.ext.Platform.Database.DefaultTablePrefix != "" {
		gaps = append(gaps, "table_prefix")
	}
	if len(gaps) > 0 {
		f.Reporter.Warn("could not tell the " + strings.Join(gaps, " or ") + " of the site in " + site.BasePath + ": " +
			cmp.Or(site.problem, "it does not say") + "; give it with `homeboy project set`")
	}
}
