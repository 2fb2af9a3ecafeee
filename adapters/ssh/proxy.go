package ssh

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
)

// complaintKept is how much of the end of a proxy's standard error is kept.
const complaintKept = 1024

// startProxy runs a ProxyCommand for as long as its link lasts.
func (d *Dialer) startProxy(command string) (*link, error) {
	stdin, toProxy, inErr := os.Pipe()
	fromProxy, stdout, outErr := os.Pipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, errors.Join(err, stdin.Close(), toProxy.Close(), fromProxy.Close(), stdout.Close())
	}
	ctx, stop := context.WithCancel(d.life)
	outcome := make(chan error, 1)
	d.open.Go(func() {
		var complaint lastBytes
		proxy := proxyProcess(command)
		proxy.Stdin, proxy.Stdout, proxy.Stderr = stdin, stdout, &complaint
		status, err := d.processes.Run(ctx, proxy)
		if err == nil {
			err = fmt.Errorf("the ProxyCommand ended with status %d%s", status, complaint.quote())
		}
		outcome <- err
		_, _ = stdin.Close(), stdout.Close()
	})
	proxied := bridge(fromProxy, toProxy, func() error {
		_ = fromProxy.Close()
		return <-outcome
	})
	go func() {
		<-proxied.done
		stop()
	}()
	return proxied, nil
}

// lastBytes keeps the end of what is written to it.
type lastBytes struct{ kept []byte }

func (b *lastBytes) Write(data []byte) (int, error) {
	b.kept = append(b.kept, data...)
	b.kept = b.kept[max(0, len(b.kept)-complaintKept):]
	return len(data), nil
}

func (b *lastBytes) quote() string {
	if text := bytes.TrimSpace(b.kept); len(text) > 0 {
		return fmt.Sprintf(", saying %q", text)
	}
	return ""
}
