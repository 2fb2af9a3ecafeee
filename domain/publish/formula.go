package publish

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/fault"
)

// platform is a pair of Homebrew's block names. An empty part means any.
type platform struct{ system, cpu string }

// platformOf reads Go's and Rust's spellings. It is not ok for a platform that Homebrew lacks.
func platformOf(archive artifact) (found platform, ok bool) {
	text := strings.ToLower(cmp.Or(archive.Platform, filepath.Base(archive.Path)))
	has := func(names string) bool {
		return regexp.MustCompile(`(^|[^a-z0-9])(` + names + `)($|[^a-z0-9])`).MatchString(text)
	}
	switch {
	case has(`windows|win32|win64|\w+bsd|android|[3-6]86|i[3-6]86|armv[5-7]\w*|armhf|riscv\w*|ppc\w*|powerpc\w*|s390x`):
		return found, false
	case has(`darwin|macos|osx`):
		found.system = "macos"
	case has(`linux`):
		found.system = "linux"
	}
	switch {
	case has(`arm64|aarch64`):
		found.cpu = "arm"
	case has(`amd64|x86_64|x64`):
		found.cpu = "intel"
	case has(`arm|x86`):
		return found, false
	}
	return found, true
}

func isForHomebrew(candidate artifact) bool {
	_, supported := platformOf(candidate)
	return supported && regexp.MustCompile(`\.(zip|tgz|tar\.(gz|xz|bz2|zst))$`).MatchString(candidate.Path)
}

// generate writes a formula that installs programs from the release's archives.
func (h *Homebrew) generate(ctx context.Context, wanted release, options homebrewOptions) (formulae, error) {
	name := strings.ToLower(cmp.Or(options.Formula, wanted.ComponentID))
	if !regexp.MustCompile(`^[a-z][a-z0-9]*([-_.][a-z0-9]+)*$`).MatchString(name) {
		return nil, fault.Invalid("settings.formula", "%q cannot name a formula", name).Hint("Set formula to a name such as my-tool.")
	}
	archives, err := openAssets(h.Files, wanted.LocalPath, slices.DeleteFunc(slices.Clone(wanted.Artifacts), func(a artifact) bool { return !isForHomebrew(a) }))
	defer archives.close()
	if err != nil {
		return nil, err
	}
	if len(archives) == 0 {
		return nil, fault.Invalid("artifacts", "the release has no .rb formula, and no archive for macOS or Linux to make one from").
			Hint("Link an extension whose release.package action reports one. A build_artifact alone is not published.")
	}
	if options.DownloadURL == "" {
		found, err := findRepository(ctx, h.Git, options.Repository, wanted.LocalPath)
		if err != nil {
			return nil, err
		}
		home := "https://" + cmp.Or(found.host, publicHost) + "/" + found.name
		options.DownloadURL, options.Homepage = home+"/releases/download/{tag}/{name}", cmp.Or(options.Homepage, home)
	}
	sources, err := sourceBlocks(archives, strings.NewReplacer("{tag}", url.PathEscape(wanted.Tag), "{version}", wanted.Version).Replace(options.DownloadURL))
	return formulae{name + ".rb": formulaText(name, wanted.Version, sources, options)}, err
}

func formulaText(name, version, sources string, options homebrewOptions, steps ...string) []byte {
	text := []byte("class ")
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !isAlphanumeric(r) }) {
		text = append(text, strings.ToUpper(word[:1])+word[1:]...)
	}
	text = append(text, " < Formula\n"...)
	for _, field := range [][2]string{{"desc", options.Description}, {"homepage", options.Homepage}, {"version", version}, {"license", options.License}} {
		if field[1] != "" {
			text = fmt.Appendf(text, "  %s %s\n", field[0], rubyString(field[1]))
		}
	}
	text = fmt.Appendf(text, "\n%s\n  def install\n", sources)
	if len(options.Programs) == 0 {
		options.Programs = words{name}
	}
	for _, program := range options.Programs {
		text = fmt.Appendf(text, "    bin.install %s\n", rubyString(program))
	}
	for _, step := range steps {
		text = fmt.Appendf(text, "    %s\n", step)
	}
	return append(text, "  end\nend\n"...)
}

// sourceBlocks gives each archive's url and sha256. Homebrew takes one pair for a machine.
func sourceBlocks(archives assets, address string) (string, error) {
	blocks, names := map[string]string{}, map[platform]string{}
	for _, archive := range archives {
		place, _ := platformOf(archive.artifact)
		for other, name := range names {
			if overlaps(place.system, other.system) && overlaps(place.cpu, other.cpu) {
				return "", fault.Invalid("artifacts", "%s and %s are for the same machines", name, archive.name).
					Hint("Report one archive for each platform, such as darwin-arm64, or a .rb formula of your own.")
			}
		}
		names[place] = archive.name
		block := fmt.Sprintf("  url %s\n  sha256 %q\n", rubyString(strings.ReplaceAll(address, "{name}", archive.name)), archive.sha256)
		blocks[place.system] += nest(place.cpu, block)
	}
	var text strings.Builder
	for _, system := range slices.Sorted(maps.Keys(blocks)) {
		text.WriteString(nest(system, blocks[system]))
	}
	return text.String(), nil
}

func overlaps(a, b string) bool { return a == "" || b == "" || a == b }

func nest(condition, block string) string {
	if condition == "" {
		return block
	}
	return "  on_" + condition + " do\n  " + strings.ReplaceAll(block, "\n", "\n  ") + "end\n"
}

// rubyString keeps text from being code, as #{...} would be.
func rubyString(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "#", `\#`, "\n", `\n`, "\r", `\r`).Replace(text) + `"`
}
