package ssh

import (
	"bytes"
	"context"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// needs lists what only ssh would do exactly on a route, its jump hosts included.
func (r *route) needs(ctx context.Context) (needs []sshconfig.Need) {
	comfort := func(what string) { needs = append(needs, sshconfig.Need{What: what, Weight: sshconfig.Comfort}) }
	if r.ForwardedAgent != "" {
		// Only ssh tells the agent which server is asking, on which the limits of ssh-add -h rest.
		comfort("agent forwarding")
	}
	for hop := r; hop != nil; hop = hop.via {
		needs = append(needs, hop.Needs...)
		if _, err := chooseAlgorithms(hop.Settings); err != nil {
			comfort("the choice of algorithms")
		}
		if hop.hostKeys == "" && listens(ctx, hop.ControlPath) {
			comfort("the ControlMaster at " + hop.ControlPath)
		}
		for _, path := range hop.IdentityFiles {
			if kind := foreignKey(path); kind != "" {
				comfort(fmt.Sprintf("the key %s (%s)", path, kind))
			}
		}
	}
	return needs
}

func listens(ctx context.Context, socket string) bool {
	if socket == "" {
		return false
	}
	conn, err := new(net.Dialer).DialContext(ctx, "unix", socket)
	return err == nil && conn.Close() == nil
}

// foreignKey names the type or cipher of a key file that the library cannot use.
func foreignKey(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	text, _ := os.ReadFile(path) // The login reports a file that cannot be read.
	block, _ := pem.Decode(text)
	if block == nil {
		return ""
	}
	if block.Type == "ENCRYPTED PRIVATE KEY" {
		return "encrypted PKCS #8"
	}
	var head struct {
		Cipher, KDF, KDFOptions string
		Keys                    uint32
		Public                  []byte
		Rest                    []byte `ssh:"rest"`
	}
	if ssh.Unmarshal(bytes.TrimPrefix(block.Bytes, []byte("openssh-key-v1\x00")), &head) != nil {
		return ""
	}
	if public, err := ssh.ParsePublicKey(head.Public); err == nil && strings.HasPrefix(public.Type(), "sk-") {
		return "a security key"
	}
	if !slices.Contains([]string{"none", "aes256-ctr", "aes256-cbc"}, head.Cipher) {
		return "encrypted with " + head.Cipher
	}
	return ""
}

// named joins the needs that weigh at least so much.
func named(needs []sshconfig.Need, least sshconfig.Weight) string {
	var names []string
	for _, need := range needs {
		if need.Weight >= least && !slices.Contains(names, need.What) {
			names = append(names, need.What)
		}
	}
	return strings.Join(names, " and ")
}

func cannotApply(to ports.Destination, what, why, hint string) error {
	return &ports.ConnectError{
		Failure: ports.Misconfigured, Hints: []string{hint},
		Err: fmt.Errorf("only OpenSSH's ssh can apply %s for %s, but %s", what, to.Host, why),
	}
}
