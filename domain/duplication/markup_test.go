package duplication_test

import "testing"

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
