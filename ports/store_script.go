package ports

// StoreScript is a program that keeps records. It is run once for each operation,
// with {op, kind, id?, value?} as its input, and prints {value}, {ids} or {}.
type StoreScript struct {
	// Name is the back end's.
	Name string
	// Process has no streams. Its Dir exists, and serves as the store's lock.
	Process Process
}
