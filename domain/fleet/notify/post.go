package notify

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"time"

	"homeboy/domain/secret"
	"homeboy/domain/settings"
	"homeboy/ports"
)

const patience = 10 * time.Second

func (n *Notifier) address(ctx context.Context, name string) (ports.Secret, error) {
	if err := (settings.Webhook{Secret: name}).Validate(); err != nil { // It may have been written by hand.
		return ports.Secret{}, fmt.Errorf("`notify` %w", err)
	}
	value, err := n.Secrets.Get(ctx, name)
	if errors.Is(err, ports.ErrNoSecret) {
		return value, fmt.Errorf("there is no secret %q; run `homeboy secret set %s`, or set %s", name, name, secret.EnvName(name))
	} else if err != nil {
		return value, fmt.Errorf("%w; in CI, set %s", err, secret.EnvName(name))
	}
	return ports.NewSecret(strings.TrimSpace(value.Reveal())), nil
}

// post gives errors that hold no part of the address, whose host may be secret too.
func post(ctx context.Context, web ports.Web, address ports.Secret, content message) error {
	parsed, err := url.Parse(address.Reveal())
	if err != nil || parsed.Hostname() == "" || parsed.Scheme != "https" && parsed.Scheme != "http" {
		return errors.New("it is no http or https address")
	}
	body, err := json.Marshal(content)
	if err != nil {
		return fmt.Errorf("write the message: %w", err)
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	response, err := web.Do(ctx, ports.WebRequest{
		Method: "POST", URL: address.Reveal(), Headers: map[string]string{"Content-Type": "application/json"},
		Body: io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body))), StopAtRedirect: true,
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("it did not answer in %s", patience)
	} else if err != nil {
		return errors.New(strings.ReplaceAll(err.Error(), parsed.Hostname(), ports.SecretMask))
	}
	_ = response.Body.Close() // The reply may repeat the address, so it is not read.
	if response.Status/100 != 2 {
		return fmt.Errorf("it answered with status %d", response.Status)
	}
	return nil
}
