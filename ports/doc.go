// Package ports holds the interfaces through which the domain reaches the
// outside world, and the plain values that cross them.
//
// An adapter's constructor does no I/O. Anything costly opens on first use, so
// a command pays only for what it touches.
package ports
