// Package greeting words greetings.
package greeting

// For greets someone, or everyone if there is no name.
func For(name string) string {
	if name == "" {
		return "Hi, all"
	}
	return "Hello, " + name
}
