package sshconfig

import (
	"fmt"
	"slices"
	"strings"
)

// evaluate stands in for ssh -G where ssh is not installed.
func (c *config) evaluate(host string) (options, error) {
	if c.opaque != "" {
		return nil, fmt.Errorf("ssh is not installed, and only it can evaluate %s", c.opaque)
	}
	o := options{}
	for _, section := range c.sections {
		if section.appliesTo(host) {
			for _, d := range section.directives {
				o.apply(d, host)
			}
		}
	}
	// The first value wins, so these count only where the files gave none.
	o["userknownhostsfile"] = append(o["userknownhostsfile"], "~/.ssh/known_hosts ~/.ssh/known_hosts2")
	o["globalknownhostsfile"] = append(o["globalknownhostsfile"], "/etc/ssh/ssh_known_hosts /etc/ssh/ssh_known_hosts2")
	if len(o["identityfile"]) == 0 {
		o["identityfile"] = defaultIdentities()
	}
	return o, nil
}

func (o options) apply(d directive, host string) {
	value := strings.Join(d.words, " ")
	switch d.keyword {
	case "hostname":
		value = strings.ToLower(strings.NewReplacer("%%", "%", "%h", host).Replace(value))
	case "proxyjump":
		if len(o["proxycommand"]) > 0 {
			return
		}
	case "proxycommand":
		if value = d.line; o.text("proxyjump") != "" {
			return
		}
	}
	if !slices.Contains(o[d.keyword], value) {
		o[d.keyword] = append(o[d.keyword], value)
	}
}
