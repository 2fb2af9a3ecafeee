package settings

import (
	"errors"
	"strings"
)

// Webhook is an entry of `notify`, on a project, a fleet or the settings.
type Webhook struct {
	// Secret names the secret that holds the address, since the address is a password too.
	Secret string `json:"secret" required:"true"`
	// On lists the outcomes to tell of. Empty means both.
	On []string `json:"on,omitempty" enum:"success,failure"`
}

// Validate refuses an address in place of a secret's name, and does not repeat it.
func (w Webhook) Validate() error {
	if strings.Contains(w.Secret, "://") {
		return errors.New("has an address where a secret's name belongs; store it with `homeboy secret set NAME`, and give that name")
	}
	return nil
}
