package finding

import (
	"slices"
	"strings"
)

// Kind names what a finding is about. Baselines and scripts match on it.
type Kind string

// The kinds, in the order in which they are reported.
const (
	MissingMethod       Kind = "missing_method"
	MissingRegistration Kind = "missing_registration"
	MissingInterface    Kind = "missing_interface"
	NamespaceMismatch   Kind = "namespace_mismatch"
	MissingImport       Kind = "missing_import"
	SignatureMismatch   Kind = "signature_mismatch"
	NamingMismatch      Kind = "naming_mismatch"

	GodFile         Kind = "god_file"
	HighItemCount   Kind = "high_item_count"
	DirectorySprawl Kind = "directory_sprawl"

	DuplicateFunction    Kind = "duplicate_function"
	DuplicateBlock       Kind = "duplicate_block"
	IntraMethodDuplicate Kind = "intra_method_duplicate"
	NearDuplicate        Kind = "near_duplicate"

	UnusedParameter    Kind = "unused_parameter"
	DeadCodeMarker     Kind = "dead_code_marker"
	UnreferencedExport Kind = "unreferenced_export"
	OrphanedInternal   Kind = "orphaned_internal"

	TodoMarker    Kind = "todo_marker"
	LegacyComment Kind = "legacy_comment"

	MissingTestFile   Kind = "missing_test_file"
	MissingTestMethod Kind = "missing_test_method"
	OrphanedTest      Kind = "orphaned_test"

	LayerOwnershipViolation Kind = "layer_ownership_violation"

	StaleDocReference  Kind = "stale_doc_reference"
	BrokenDocReference Kind = "broken_doc_reference"
)

// Rule is what all findings of a kind share.
type Rule struct {
	Kind Kind
	// Convention is empty where a finding carries the name of its group of files.
	Convention string
	// Severity is the usual one; a finding may have another.
	Severity Severity
	Summary  string
}

// Rules lists every kind, in the order of reports.
func Rules() []Rule {
	rules := ruleTable()
	return rules[:]
}

// ruleTable is an array so that a look-up allocates nothing.
func ruleTable() [26]Rule {
	return [...]Rule{
		{MissingMethod, "", Warning, "A file lacks a method that its siblings share"},
		{MissingRegistration, "", Warning, "A file lacks a registration that its siblings share"},
		{MissingInterface, "", Warning, "A file lacks an interface that its siblings implement"},
		{NamespaceMismatch, "", Warning, "A file is not in the namespace of its siblings"},
		{MissingImport, "", Warning, "A file uses a name that its siblings import, and does not import it"},
		{SignatureMismatch, "", Warning, "A shared method is declared unlike in the sibling files"},
		{NamingMismatch, "", Info, "A type lacks the suffix that its siblings share"},
		{GodFile, "structural", Warning, "A file is too long"},
		{HighItemCount, "structural", Info, "A file has too many top-level declarations"},
		{DirectorySprawl, "structural", Info, "A folder holds too many source files"},
		{DuplicateFunction, "duplication", Warning, "A function is repeated in another file"},
		{DuplicateBlock, "duplication", Warning, "A block of code is repeated in another file"},
		{IntraMethodDuplicate, "intra-method-duplication", Warning, "Lines repeat within a function"},
		{NearDuplicate, "near-duplication", Info, "Functions differ only in names and literals"},
		{UnusedParameter, "dead_code", Warning, "A parameter is never used"},
		{DeadCodeMarker, "dead_code", Info, "A marker hides code from checks"},
		{UnreferencedExport, "dead_code", Info, "Nothing refers to an exported function"},
		{OrphanedInternal, "dead_code", Warning, "Nothing calls a private function"},
		{TodoMarker, "comment_hygiene", Info, "A comment marks unfinished work"},
		{LegacyComment, "comment_hygiene", Info, "A comment marks code as temporary or outdated"},
		{MissingTestFile, "test_coverage", Info, "A source file has no test file"},
		{MissingTestMethod, "test_coverage", Info, "A method has no test named after it"},
		{OrphanedTest, "test_coverage", Info, "A test file has no source file"},
		{LayerOwnershipViolation, "layer_ownership", Warning, "A file holds text that a layer rule forbids there"},
		{StaleDocReference, "docs", Warning, "A document names a path that has moved"},
		{BrokenDocReference, "docs", Warning, "A document names something that does not exist"},
	}
}

// Rule returns a kind's rule, or the zero value if the kind is unknown.
func (k Kind) Rule() Rule {
	for _, rule := range ruleTable() {
		if rule.Kind == k {
			return rule
		}
	}
	return Rule{}
}

// Known reports whether audits can find the kind.
func (k Kind) Known() bool { return k.Rule().Kind != "" }

// Unsupported reports whether the kind is one that only Homeboy 0.76 finds.
func (k Kind) Unsupported() bool {
	return slices.Contains([]Kind{"parallel_implementation", "scattered_test_file", "inline_test_module"}, k)
}

// Title spells a kind as baselines do, such as MissingMethod.
func (k Kind) Title() string {
	var title strings.Builder
	for word := range strings.FieldsFuncSeq(string(k), func(letter rune) bool { return letter == '_' }) {
		title.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return title.String()
}
