package mcpcmd

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/modelcontextprotocol/go-sdk/mcp"
)

const (
	// progressPace is the least time between notifications, which the protocol asks to be limited.
	progressPace = time.Second
	// quietTicks is how many of those may pass without one. Clients give up on a silent call.
	quietTicks = 5
)

// reportProgress tells a client that asked for it what a command last said.
// Nothing is sent once stop has returned, so the answer comes last.
func reportProgress(ctx context.Context, request *mcp.CallToolRequest, said *boundedText) (stop func()) {
	token := request.Params.GetProgressToken()
	if token == nil {
		return func() {}
	}
	ticker, ended := time.NewTicker(progressPace), make(chan struct{})
	var reporting sync.WaitGroup
	reporting.Go(func() {
		told, toldAt := "", 0
		for tick := 1; ; tick++ {
			select {
			case <-ended:
				return
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if line := cmp.Or(said.lastLine(), "running"); line != told || tick-toldAt >= quietTicks {
				told, toldAt = line, tick
				// A lost notification is no reason to stop the command.
				_ = request.Session.NotifyProgress(ctx, &mcp.ProgressNotificationParams{ProgressToken: token, Progress: float64(tick), Message: line})
			}
		}
	})
	return func() {
		close(ended)
		reporting.Wait()
		ticker.Stop()
	}
}
