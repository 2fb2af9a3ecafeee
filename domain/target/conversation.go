package target

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// farewellTimeout is how long a server may take to clean up and end.
const farewellTimeout = 30 * time.Second

// stagingFailed is the status of a shell that could not copy the live files to the stage.
const stagingFailed = 73

// conversation is one shell on a server that answers requests in turn. It
// starts with the first request, which travels with the scripts.
type conversation struct {
	host    ports.Host
	scripts string
	// writing is held while bytes go out, and until an upload has been answered.
	writing sync.Mutex
	input   *io.PipeWriter
	answers chan answer
	abort   context.CancelFunc
	// ended is closed when the shell is gone; failure then says why.
	ended   chan struct{}
	failure error
}

func newConversation(host ports.Host, scripts string) *conversation {
	return &conversation{host: host, scripts: scripts, answers: make(chan answer, 1), ended: make(chan struct{})}
}

// ask sends a request and waits for its answer. After an error, only close is
// of any use.
func (c *conversation) ask(ctx context.Context, request string) (answer, error) {
	c.send(ctx, request+"; say end")
	return c.await(ctx)
}

// askEach sends several requests at once, so that they cost one round trip.
func (c *conversation) askEach(ctx context.Context, requests []string) ([]answer, error) {
	c.send(ctx, strings.Join(requests, "; say end; ")+"; say end")
	answers := make([]answer, len(requests))
	for i := range answers {
		var err error
		if answers[i], err = c.await(ctx); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// upload is ask for a request that reads content.
func (c *conversation) upload(ctx context.Context, request string, content io.Reader) (answer, error) {
	c.writing.Lock()
	defer c.writing.Unlock()
	go func() {
		if _, err := io.Copy(c.input, io.MultiReader(strings.NewReader(request+"; say end\n"), content)); err != nil {
			c.input.CloseWithError(err)
		}
	}()
	return c.await(ctx)
}

// send passes on a line without waiting. A failure shows in the next await.
func (c *conversation) send(ctx context.Context, line string) {
	if c.input == nil {
		c.start(ctx, line)
		return
	}
	go func() {
		c.writing.Lock()
		defer c.writing.Unlock()
		_, _ = io.WriteString(c.input, line+"\n")
	}()
}

func (c *conversation) start(ctx context.Context, firstLine string) {
	mark := newToken()
	program := c.scripts + call("greet", mark) + "\n" + firstLine + "\nserve\n"
	requests, input := io.Pipe()
	// The shell outlives ctx so that it can clean up: close is what ends it.
	running, abort := context.WithCancel(context.WithoutCancel(ctx))
	c.input, c.abort = input, abort
	output := &answerReader{opening: "\n" + mark + " ", deliver: func(next answer) {
		select {
		case c.answers <- next:
		case <-running.Done():
		}
	}}
	go func() {
		defer close(c.ended)
		defer requests.Close()
		var complaints complaintLog
		status, err := c.host.Run(running, ports.Script{Text: program, Stdin: requests, Stdout: output, Stderr: &complaints})
		c.failure = explainEnd(status, err, output.unfinished().text("failed"), complaints.String())
	}()
}

func (c *conversation) await(ctx context.Context) (answer, error) {
	select {
	case next := <-c.answers:
		return next, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-c.ended:
	}
	select {
	case next := <-c.answers:
		return next, nil
	default:
		return nil, c.failure
	}
}

// close ends the shell's input, and waits while it cleans up.
func (c *conversation) close() {
	if c.input == nil {
		return
	}
	defer c.abort()
	_ = c.input.Close() // closing a pipe cannot fail
	patience := time.After(farewellTimeout)
	for {
		select {
		case <-c.answers:
		case <-c.ended:
			return
		case <-patience:
			return
		}
	}
}

// hangUp ends a conversation that has nothing left to clean up.
func (c *conversation) hangUp() { go c.close() }

func explainEnd(status int, err error, failure, complaints string) error {
	if failure == "" && err != nil {
		return remote.Fault(err)
	}
	if failure == "" {
		failure = fmt.Sprintf("the shell on the server ended with status %d", status)
	}
	if complaints != "" {
		failure += ": " + complaints
	}
	if status == stagingFailed {
		return fault.New(fault.DeployUploadFailed, "%s", failure).Hint("The live files were not touched.")
	}
	return fault.New(fault.RemoteCommandFailed, "%s", failure).With(fault.Details{"exit_code": status, "stderr": complaints})
}

// newToken returns 128 random bits that are safe in a file name.
func newToken() string { return strings.ToLower(rand.Text()) }
