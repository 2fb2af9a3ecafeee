package artifact

import (
	"regexp"
	"strings"

	"homeboy/domain/template"
)

// merelyUnpacks reports whether an extract_command only unpacks the upload where
// it lies, and perhaps removes it. Homeboy does that itself, so that the host
// needs no unzip and gets only the files that it lacks.
func merelyUnpacks(command string) bool {
	const (
		upload   = `(?:\./)?<upload>`
		here     = `\./?`
		zipWord  = `(?:-[qo]+|-d ` + here + `|` + upload + `)`
		tarWord  = `(?:-[xzjvpf]+|--(?:extract|gzip|overwrite|file)|--file=` + upload + `|-C ` + here + `|` + upload + `)`
		unpack   = `(?:unzip(?: ` + zipWord + `)+|tar(?: [xzjvpf]+)?(?: ` + tarWord + `)+)`
		removal  = `(?: ?(?:&&|;) ?rm(?: -[rf]+)?(?: --)? ` + upload + `)?`
		extracts = `^(?:unzip|tar [zjvpf]*x|tar .*-[zjvpf]*x|tar .*--extract)`
	)
	line := template.Expand(command, template.Values{"artifact": template.Text("<upload>"), "targetDir": template.Text(".")})
	line = strings.Join(strings.Fields(strings.NewReplacer(`"`, "", `'`, "", "\n", ";").Replace(strings.TrimSpace(line))), " ")
	first, _, _ := strings.Cut(line, "rm ")
	return regexp.MustCompile(`^`+unpack+removal+`$`).MatchString(line) &&
		regexp.MustCompile(extracts).MatchString(line) && strings.Count(first, "<upload>") == 1
}
