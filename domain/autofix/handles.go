package autofix

import "homeboy/domain/finding"

// Handles reports whether fixes are planned for findings of a kind. It reads no
// source, so it leaves out the kinds that only some languages have a fix for.
func Handles(kind finding.Kind) bool {
	switch kind {
	case finding.MissingMethod, finding.MissingRegistration, finding.MissingInterface, finding.NamespaceMismatch,
		finding.MissingImport, finding.DuplicateFunction, finding.StaleDocReference, finding.BrokenDocReference:
		return true
	default:
		return false
	}
}
