package duplication_test

import (
	"testing"

	"homeboy/ports"
)

func TestRepeatedAttributesAreNoDuplicate(t *testing.T) {
	element := " < Field\n size = 'small'\n kind = 'text'\n value = { v }\n label = { l }\n { ... rest }\n >"
	expect(t, find(source("a", function("form", element, " < Gap >", element))))
}

func TestARepeatedLiteralIsNoDuplicate(t *testing.T) {
	value := " Group {\n Items [\n Flag {\n | One\n | Two\n | Three"
	expect(t, find(source("a", function("cases", value, " gap ( ) ;", value))))
}

func TestABodyPaddedByCommentsIsNoDuplicate(t *testing.T) {
	padded := function("supports", "", "", " return 1 ;")
	expect(t, find(source("a", padded), source("b", padded)))
}

func TestShortOverridesAreNoNearDuplicates(t *testing.T) {
	a := source("a", function("slug", " a = trim ( x ) ;\n b = lower ( a ) ;\n return b ;"))
	b := source("b", function("slug", " c = trim ( y ) ;\n d = lower ( c ) ;\n return d ;"))
	expect(t, find(a, b), "near_duplicate a:1-5 b:1-5", "near_duplicate b:1-5 a:1-5")
	a.Functions[0].Override, b.Functions[0].Override = true, true
	expect(t, find(a, b))
}

func TestAParentsBodyMakesAnOverride(t *testing.T) {
	a := source("a", function("slug", " a = trim ( x ) ;\n b = lower ( a ) ;\n return b ;"))
	b := source("b", function("slug", " c = trim ( y ) ;\n d = lower ( c ) ;\n return d ;"))
	parent := source("c", function("slug", " return 1 ;"))
	a.Functions[0].Owner, parent.Functions[0].Owner = "Post", "Base"
	a.Types = []ports.TypeDeclaration{{Name: "Post", Extends: `Shop\Base`}}
	expect(t, find(a, b, parent))
}

func TestANumberedEverydayNameIsGeneric(t *testing.T) {
	expect(t, find(source("a", function("register$1", " a = trim ( x ) ;\n b = lower ( a ) ;\n return b ;")),
		source("b", function("register$1", " c = trim ( y ) ;\n d = lower ( c ) ;\n return d ;"))))
}

func TestAFewAssignedEntriesAreNoDuplicate(t *testing.T) {
	entries := numbered("lang [ 'key#' ] = 'value#' ;", 9)
	expect(t, find(source("a", entries), source("b", entries)))
}

func TestRepeatedTagsAreNoDuplicate(t *testing.T) {
	tags := numbered("Tag# > { label# } < Gap > </", 6)
	expect(t, find(source("a", function("form", tags, " gap ( ) ;", tags))))
}
