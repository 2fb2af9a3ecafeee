package mcpcmd

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"sync"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// maxOutput bounds what is kept of each stream of a call.
const maxOutput = 64 << 20

// runner runs command lines on streams of their own, never the protocol's.
type runner struct {
	program Program
	station ports.Workstation
	shelf   *shelf
}

type outcome struct {
	status         int
	stdout, stderr string
	tooLarge       bool
}

func (r runner) run(ctx context.Context, line invocation, stderr *boundedText) outcome {
	var stdout boundedText
	streams := console.Streams{In: strings.NewReader(line.input), Out: &stdout, Err: stderr}
	status := r.program(ctx, append([]string{"--format=json"}, line.words...), streams, r.station.Env, r.station.WorkDir)
	out, tooLarge := stdout.kept()
	said, _ := stderr.kept()
	return outcome{status, out, said, tooLarge}
}

// handler runs a tool until it ends, its call is cancelled, or serving stops.
func (r runner) handler(serving context.Context, offered tool) mcp.ToolHandler {
	return func(ctx context.Context, request *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
		line, err := offered.invocation(request.Params.Arguments)
		if err != nil {
			return refusal(err)
		}
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(serving, cancel)()
		var said boundedText
		defer reportProgress(ctx, request, &said)()
		done := r.run(ctx, line, &said)
		if done.tooLarge {
			return refusal(fault.Invalid("arguments", "the command ran, but its output is over the limit of %d MiB", maxOutput>>20).
				Hint("Ask for less, or run it in a shell."))
		}
		return r.shelf.fit(done), nil
	}
}

func (o outcome) result() *mcp.CallToolResult {
	result := &mcp.CallToolResult{IsError: o.status != 0, Content: []mcp.Content{&mcp.TextContent{Text: o.stdout}}}
	if isEnvelope(o.stdout) {
		result.StructuredContent = json.RawMessage(o.stdout)
	}
	if o.stderr != "" {
		result.Content = append(result.Content, &mcp.TextContent{Text: o.stderr})
	}
	return result
}

// refusal answers as a failed command does, so that the agent can correct its call.
func refusal(cause error) (*mcp.CallToolResult, error) {
	document, err := command.ErrorEnvelope(cause)
	return outcome{status: 1, stdout: string(document)}.result(), err
}

// boundedText fails past maxOutput, as a closed pipe would, which ends a command that streams.
type boundedText struct {
	lock sync.Mutex
	text strings.Builder
	full bool
}

func (b *boundedText) Write(data []byte) (int, error) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.full = b.full || b.text.Len()+len(data) > maxOutput; b.full {
		return 0, io.ErrShortWrite
	}
	return b.text.Write(data)
}

func (b *boundedText) kept() (text string, cut bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.text.String(), b.full
}

// lastLine gives the latest line that has words in it, cut to fit a status bar.
func (b *boundedText) lastLine() string {
	const most = 200
	text, _ := b.kept()
	text = strings.TrimSpace(text)
	return keepEnds(text[strings.LastIndexAny(text, "\r\n")+1:], most)
}
