package fault

import "strings"

// Invalid refuses the value of a flag, argument or field.
func Invalid(field, format string, args ...any) *Error {
	refusal := New(InvalidArgument, format, args...)
	return refusal.With(Details{"field": field, "problem": refusal.Message})
}

// Missing names required arguments that were not given.
func Missing(args ...string) *Error {
	return New(MissingArgument, "missing %s", strings.Join(args, ", ")).With(Details{"args": args})
}

// MissingKey names a setting that owner, such as `project "site"`, must have.
func MissingKey(key, owner string) *Error {
	return New(ConfigMissingKey, "%s has no %s", owner, key).With(Details{"key": key})
}

// InvalidValue refuses a stored setting.
func InvalidValue(key, value, format string, args ...any) *Error {
	refusal := New(ConfigInvalidValue, format, args...)
	return refusal.With(Details{"key": key, "value": value, "problem": refusal.Message})
}

// IO reports that an action, such as "read spec.json", failed.
func IO(action string, err error) *Error {
	return New(IOError, "cannot %s: %w", action, err).With(Details{"error": err.Error(), "context": action})
}

// Several reports a list of problems at once. It returns nil for none, and the
// problem itself for one.
func Several(problems []error) error {
	switch len(problems) {
	case 0:
		return nil
	case 1:
		return problems[0]
	}
	var (
		entries         []Details
		messages, hints []string
	)
	for _, problem := range problems {
		one := From(problem)
		field, named := one.Details["field"]
		if !named {
			field = string(one.Code)
		}
		entries = append(entries, Details{"field": field, "problem": one.Message})
		messages = append(messages, one.Message)
		hints = append(hints, one.Hints...)
	}
	all := New(MultipleErrors, "%d problems: %s", len(problems), strings.Join(messages, "; "))
	all.Hints = hints
	return all.With(Details{"errors": entries})
}
