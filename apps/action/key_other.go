//go:build !unix

package action

// hideKey has nothing to offer where a program cannot execute itself.
func hideKey() (hidden []string, err error) { return nil, nil }
