// Package version reads and compares the versions of components.
package version

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/Masterminds/semver/v3"
)

// Compare orders two versions by semver, or as dotted numbers if they have more
// than three parts, as WordPress plugins often do. It returns false for versions
// that have no order.
func Compare(a, b string) (order int, ordered bool) {
	left, leftErr := semver.NewVersion(a)
	right, rightErr := semver.NewVersion(b)
	if leftErr == nil && rightErr == nil {
		return left.Compare(right), true
	}
	leftParts, leftOK := dottedNumbers(a)
	rightParts, rightOK := dottedNumbers(b)
	return slices.CompareFunc(leftParts, rightParts, cmp.Compare), leftOK && rightOK
}

// Higher reports whether a is known to be a later version than b.
func Higher(a, b string) bool {
	order, ordered := Compare(a, b)
	return ordered && order > 0
}

// dottedNumbers leaves out trailing zeros, so that 1.2 equals 1.2.0.0.
func dottedNumbers(text string) ([]uint64, bool) {
	var numbers []uint64
	for part := range strings.SplitSeq(strings.TrimPrefix(text, "v"), ".") {
		number, err := strconv.ParseUint(part, 10, 64)
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, number)
	}
	for len(numbers) > 0 && numbers[len(numbers)-1] == 0 {
		numbers = numbers[:len(numbers)-1]
	}
	return numbers, true
}
