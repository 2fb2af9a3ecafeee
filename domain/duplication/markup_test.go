package duplication_test

import "testing"

func TestRepeatedAttributesAreNoDuplicate(t *testing.T) {
	element := " < Field\n size = 'small'\n kind = 'text'\n value = { v }\n label = { l }\n { ... rest }\n >"
	expect(t, find(source("a", function("form", element, " < Gap >", element))))
}

func TestABodyPaddedByCommentsIsNoDuplicate(t *testing.T) {
	padded := function("supports", "", "", " return 1 ;")
	expect(t, find(source("a", padded), source("b", padded)))
}
