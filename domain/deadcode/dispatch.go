package deadcode

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// dispatch knows where methods are called by names that are computed whole.
type dispatch struct {
	code *corpus.Corpus
	// onSelf matches such a call on the object itself, onAny one on any object, and onOther one on
	// a PHP variable. onModule matches a look-up among a module's own names. makesAny matches a computed class, and template a file that a PHP method runs with its own rights.
	onSelf, onAny, onOther, onModule, makesAny, template *regexp.Regexp
	matched                                              map[fileMatch]bool
	routers                                              []*corpus.File
	// accessors holds, for a verb such as "set", the PHP files that start a name with it.
	accessors map[string][]*corpus.File
}

type fileMatch struct {
	file    *corpus.File
	pattern *regexp.Regexp
}

func newDispatch(code *corpus.Corpus) *dispatch {
	d := &dispatch{
		code: code, matched: map[fileMatch]bool{}, accessors: map[string][]*corpus.File{},
		onSelf: regexp.MustCompile(`(\$this->|self::|static::)(\$\w+|\{[^}\n]+\})\s*\(|(array\s*\(|\[|method_exists\s*\()\s*&?\$this\s*,\s*\$|` +
			`def __getattribute__|connect_signals\(\s*self|getattr\(\s*(self|cls)\s*,\s*([^\s'"]|['"]\w{0,2}(['"]\s*\+|%s|\{))|this\[[^\]\n]+\](\(|\.(call|apply)\()`),
		onAny:    regexp.MustCompile(`(->|::)\$\w+\s*\(|getattr\([\w.]+,\s*([^\s'"]|['"][^'"]*['"]\s*[+%.])|\w\[[a-zA-Z][\w.]*\]\(`),
		onOther:  regexp.MustCompile(`\$([^t\W]|t[^h\W])\w*->(\$\w+|\{[^}\n]+\})\s*\(`),
		onModule: regexp.MustCompile(`\b(globals|vars|locals)\(\)(\[[^\]]*[%+{]|\[\w|\.(get|items|values)\()|sys\.modules\[__name__\]`),
		makesAny: regexp.MustCompile(`new\s+\$\w|->newInstance`),
		template: regexp.MustCompile(`\b(include|require)[\s(]+[^;\n]*\$`),
	}
	for _, file := range code.Files {
		if file.Language != ports.LanguagePHP || file.Test {
			continue
		}
		if file.Refers("method_exists") || file.Refers("ReflectionMethod") {
			d.routers = append(d.routers, file)
		}
		for verb := range strings.FieldsSeq("set get add create") {
			if slices.Contains(file.DynamicPrefixes, verb) || listsMethods(file) && file.Refers(verb) {
				d.accessors[verb] = append(d.accessors[verb], file)
			}
		}
	}
	return d
}

func listsMethods(file *corpus.File) bool {
	return file.Refers("get_class_methods") || file.Refers("ReflectionClass") && file.Refers("getMethods")
}

// byPropertyName reports an accessor, such as setTitle, in a code base that fills or reads any object by its properties' names.
func (d *dispatch) byPropertyName(function declared) bool {
	capital := strings.IndexFunc(function.Name, unicode.IsUpper)
	return capital > 0 && slices.ContainsFunc(d.accessors[function.Name[:capital]], func(file *corpus.File) bool {
		return listsMethods(file) || d.holds(file, d.onOther)
	})
}

func (d *dispatch) holds(file *corpus.File, pattern *regexp.Regexp) bool {
	return remembered(d.matched, fileMatch{file, pattern}, func() bool {
		text, _ := d.code.Text(file.Path) // It was read once, to be parsed.
		return pattern.MatchString(text)
	})
}

// byComputedName reports whether a function may be picked at run time: by its module, its class
// or an ancestor, or by a router that makes any member of a family of classes.
func (a analysis) byComputedName(function declared) bool {
	d := a.dispatch
	if function.Owner == "" && function.file.Language == ports.LanguagePython {
		return d.holds(function.file, d.onModule)
	}
	if function.Owner == "" || function.file.Language != ports.LanguagePHP && !isDuckTyped(function.file.Language) {
		return false
	}
	picks := func(file *corpus.File) bool { return d.holds(file, d.onSelf) }
	if function.Visibility == ports.Private {
		return picks(function.file)
	}
	if picks(function.file) || d.holds(function.file, d.onAny) || reaches(a.types.nodes[function.Owner], func(n *node) []*node { return n.parents },
		func(ancestor *node) bool { return slices.ContainsFunc(ancestor.files, picks) }) {
		return true
	}
	return function.file.Language == ports.LanguagePHP && function.Exported && (d.byPropertyName(function) || a.types.hasParents(function) &&
		slices.ContainsFunc(d.routers, func(router *corpus.File) bool { return d.holds(router, d.makesAny) }))
}

// byTemplate reports whether a file that a PHP class includes may be what names its private method.
func (a analysis) byTemplate(function declared) bool {
	return function.file.Language == ports.LanguagePHP && a.uses.anywhere(function) && a.dispatch.holds(function.file, a.dispatch.template)
}
