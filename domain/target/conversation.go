package target

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// farewellTimeout is how long a server may take to clean up and end.
const farewellTimeout = 30 * time.Second

// stagingFailed is the status of a shell that gave up before it touched the live files.
const stagingFailed = 73

// lockLost is that of one whose lock was broken.
const lockLost = 75

// longRequest is the size from which a request is sent compressed, for head to
// read. The shell's own read makes a system call for each byte.
const longRequest = 16 << 10

// conversation is one shell on a server that answers requests in turn. It
// starts with the first request, which travels with the scripts.
type conversation struct {
	host    ports.Host
	scripts string
	// cut opens each request, and each line of a listing.
	cut   string
	input *io.PipeWriter
	// written is closed when all that was sent so far has gone out.
	written chan struct{}
	order   sync.Mutex
	answers chan answer
	abort   context.CancelFunc
	// ended is closed when the shell is gone; failure then says why.
	ended   chan struct{}
	failure error
}

func newConversation(host ports.Host, scripts string) *conversation {
	return &conversation{host: host, scripts: scripts, cut: "//" + newToken()[:8], answers: make(chan answer, 1), ended: make(chan struct{})}
}

// ask sends a request and waits for its answer. After an error, only close is
// of any use.
func (c *conversation) ask(ctx context.Context, request string) (answer, error) {
	c.send(ctx, steps(request, "say end"))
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

// upload is ask for a request that reads content. Nothing else goes out until it
// has been answered, since the reader may read ahead.
func (c *conversation) upload(ctx context.Context, request string, content io.Reader) (answer, error) {
	answered := make(chan struct{})
	defer close(answered)
	c.inTurn(func() {
		if _, err := io.Copy(c.input, io.MultiReader(strings.NewReader(c.line(steps(request, "say end"))), content)); err != nil {
			c.input.CloseWithError(err)
		}
		<-answered
	})
	return c.await(ctx)
}

// send passes on a request whose answer is awaited next. A failure shows there.
func (c *conversation) send(ctx context.Context, request string) {
	switch {
	case c.input == nil:
		c.start(ctx, request)
	case len(request) < longRequest:
		c.tell(request)
	default:
		packed := compress([]byte(request))
		c.write(c.line(call("long", strconv.Itoa(len(packed)))) + string(packed))
	}
}

// tell passes on a request after which another may come at once. So it is
// never a long one, whose reader could swallow that.
func (c *conversation) tell(request string) { c.write(c.line(request)) }

func (c *conversation) line(request string) string { return "\n: " + c.cut + "; " + request + "\n" }

func (c *conversation) write(text string) {
	c.inTurn(func() { _, _ = io.WriteString(c.input, text) })
}

// inTurn does some writing in the background, after all that was asked for earlier.
func (c *conversation) inTurn(write func()) {
	c.order.Lock()
	defer c.order.Unlock()
	earlier, written := c.written, make(chan struct{})
	c.written = written
	go func() {
		defer close(written)
		if earlier != nil {
			<-earlier
		}
		write()
	}()
}

func (c *conversation) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

func (c *conversation) start(ctx context.Context, firstLine string) {
	mark := newToken()
	program := c.scripts + call("greet", mark, c.cut) + "\n" + firstLine + "\nserve\n"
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
	if status == lockLost {
		return fault.New(fault.DeployLocked, "%s", failure).Hint("Another command may have changed the target since. See what is live with `homeboy history`.")
	}
	if status == stagingFailed {
		return advise(fault.New(fault.DeployUploadFailed, "%s", failure).Hint(untouched))
	}
	return advise(fault.New(fault.RemoteCommandFailed, "%s", failure).With(fault.Details{"exit_code": status, "stderr": complaints}))
}

// newToken returns 128 random bits that are safe in a file name.
func newToken() string { return strings.ToLower(rand.Text()) }
