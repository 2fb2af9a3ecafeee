package refactor

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

const (
	adHoc       = "ad-hoc"
	lineContext = "line"
	fileContext = "file"
)

// TransformOptions names a stored transform, or else gives one rule.
type TransformOptions struct {
	Name string
	// Rule, if set, is the id of the only rule to run.
	Rule string
	// AdHoc is used if there is no Name.
	AdHoc Rule
}

// Rule is one regular expression, and what replaces its matches.
type Rule struct {
	ID          string `json:"id"`
	Description string `json:"description"`
	Find        string `json:"find"`
	// Replace may be empty, but not absent.
	Replace *string `json:"replace"`
	Files   string  `json:"files"`
	Context string  `json:"context"`

	pattern *regexp.Regexp
}

func (s *Service) rules(root string, options TransformOptions) (rules []Rule, err error) {
	if options.Name == "" {
		options.AdHoc.ID = adHoc
		rules = []Rule{options.AdHoc}
	} else if rules, err = s.storedRules(root, options.Name); err != nil {
		return nil, err
	}
	var ids []string
	var chosen []Rule
	for _, rule := range rules {
		ids = append(ids, rule.ID)
		if options.Rule != "" && options.Rule != rule.ID {
			continue
		}
		if err := rule.compile(); err != nil {
			return nil, err
		}
		chosen = append(chosen, rule)
	}
	if len(chosen) == 0 {
		return nil, fault.Invalid("rule", "The transform has no rule %q", options.Rule).Hint("Its rules are: %s", strings.Join(ids, ", "))
	}
	return chosen, nil
}

func (s *Service) storedRules(root, name string) ([]Rule, error) {
	path := filepath.Join(root, catalog.RepositoryFile)
	content, err := s.Files.ReadFile(path, jsondoc.MaxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		content = []byte("{}")
	} else if err != nil {
		return nil, fault.IO("read "+path, err)
	}
	document, err := jsondoc.Parse(content)
	if err != nil {
		return nil, fault.New(fault.ConfigInvalidJSON, "%s is not valid JSON: %w", path, err).Hint("Mend the file, or restore it from git.")
	}
	transforms := document.Get("transforms")
	if !transforms.Has(name) {
		return nil, fault.Invalid("name", "There is no transform %q in %s", name, path).
			Hint("Its transforms are: %s", cmp.Or(strings.Join(transforms.Keys(), ", "), "(none)")).
			Hint("For a single rule, use --find and --replace.")
	}
	var rules []Rule
	err = transforms.Get(name, "rules").Decode(&rules)
	if err == nil && len(rules) == 0 {
		err = errors.New("there are none")
	}
	if err != nil {
		return nil, fault.Invalid("name", "The rules of transform %q in %s cannot be used: %v", name, path, err).
			Hint(`"rules" is a list of objects, each with the strings id, find and replace.`)
	}
	return rules, nil
}

func (r *Rule) compile() (err error) {
	r.Files, r.Context = cmp.Or(r.Files, "**/*"), cmp.Or(r.Context, lineContext)
	switch {
	case r.ID == "" || r.Find == "" || r.Replace == nil:
		return fault.Invalid("rule", "Rule %q needs an id, a find that is not empty, and a replace", r.ID).
			Hint("To delete what matches, give an empty replace.")
	case r.Context != lineContext && r.Context != fileContext:
		return fault.Invalid("context", "Rule %q has the context %q", r.ID, r.Context).Hint("Choose line or file.")
	}
	if r.pattern, err = regexp.Compile(r.Find); err != nil {
		return fault.Invalid("find", "Rule %q: %v", r.ID, err).Hint("The syntax is RE2, which has no look-around or back-references.")
	}
	return cmp.Or(r.checkGroups(), checkGlobs("files", r.Files))
}

// checkGroups refuses a $name that is no group, which would silently become nothing.
func (r *Rule) checkGroups() error {
	for _, reference := range regexp.MustCompile(`\$(?:\$|\{([\pL\d_]+)\}|([\pL\d_]+))`).FindAllStringSubmatch(*r.Replace, -1) {
		group := reference[1] + reference[2]
		number, err := strconv.Atoi(group)
		if group == "" || err == nil && number <= r.pattern.NumSubexp() || slices.Contains(r.pattern.SubexpNames(), group) {
			continue
		}
		return fault.Invalid("replace", "Rule %q: %s is not a group of the pattern", r.ID, reference[0]).
			Hint("Write $$ for a dollar sign, and ${1} for a group that a letter, digit or _ follows.")
	}
	return nil
}
