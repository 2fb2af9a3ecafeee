// Package parallel does the same work for many items, side by side.
package parallel

import "sync"

// Map gives the results in the order of the items, working on at most width at once.
func Map[Item, Result any](items []Item, width int, work func(Item) Result) []Result {
	results := make([]Result, len(items))
	slots := make(chan struct{}, width)
	var running sync.WaitGroup
	for i, item := range items {
		slots <- struct{}{}
		running.Go(func() {
			defer func() { <-slots }()
			results[i] = work(item)
		})
	}
	running.Wait()
	return results
}
