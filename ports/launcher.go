package ports

// Launcher starts programs that outlive this one.
type Launcher interface {
	// Launch returns once the program has started, apart from the terminal and
	// with no streams, so that nobody who reads our output waits for it.
	Launch(args ...string) error
}
