package command

import "homeboy/domain/fault"

// FlagText returns the value of a declared flag, which is its default unless it was given.
func (c Call) FlagText(name string) string { return c.Flags.Lookup(name).Value.String() }

// RefuseEmpty refuses the first of these flags that was given with no text, so
// that an unset variable in a script cannot change what a command works on.
func (c Call) RefuseEmpty(names ...string) error {
	for _, name := range names {
		if c.Flags.Changed(name) && c.FlagText(name) == "" {
			return fault.Invalid(name, "--%s is empty", name).Hint("Give it a value, or leave it out.")
		}
	}
	return nil
}
