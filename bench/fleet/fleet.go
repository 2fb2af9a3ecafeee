//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// fleet is one sshd that answers as many hosts: 127.0.0.2, 127.0.0.3 and so on.
type fleet struct {
	hosts []string
	port  string
	// config is an ssh_config that reaches them.
	config string
	link   *link
	stop   func()
}

func startFleet(ctx context.Context, dir string, size int, shape linkShape) (*fleet, error) {
	for _, key := range []string{"client", "host"} {
		if err := exec.CommandContext(ctx, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", filepath.Join(dir, key)).Run(); err != nil {
			return nil, fmt.Errorf("ssh-keygen: %w", err)
		}
	}
	address, stop, err := startSSHD(ctx, dir)
	if err != nil {
		return nil, err
	}
	hosts := &fleet{port: "0", config: filepath.Join(dir, "ssh_config"), link: &link{shape: shape, server: address}, stop: stop}
	if err := errors.Join(hosts.listen(size), hosts.writeConfig(dir)); err != nil {
		stop()
		return nil, err
	}
	return hosts, nil
}

func (f *fleet) listen(size int) error {
	for i := range size {
		host := fmt.Sprintf("127.0.0.%d", i+2)
		listener, err := net.Listen("tcp", net.JoinHostPort(host, f.port))
		if err != nil {
			return err
		}
		_, f.port, _ = net.SplitHostPort(listener.Addr().String())
		f.hosts = append(f.hosts, host)
		go f.link.serve(listener)
	}
	return nil
}

func (f *fleet) writeConfig(dir string) error {
	key, err := os.ReadFile(filepath.Join(dir, "host.pub"))
	var known strings.Builder
	for _, host := range f.hosts {
		fmt.Fprintf(&known, "[%s]:%s %s", host, f.port, key)
	}
	// OpenSSH's default key exchange is slow, and would flatter Homeboy.
	config := fmt.Sprintf("Host *\nPort %s\nIdentityFile %[2]s/client\nIdentitiesOnly yes\nUserKnownHostsFile %[2]s/known_hosts\n"+
		"StrictHostKeyChecking yes\nKexAlgorithms curve25519-sha256\n", f.port, dir)
	return errors.Join(err, os.WriteFile(filepath.Join(dir, "known_hosts"), []byte(known.String()), 0o600), os.WriteFile(f.config, []byte(config), 0o600))
}

func startSSHD(ctx context.Context, dir string) (address string, stop func(), err error) {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	address = free.Addr().String()
	// traced.pub exists only while processes are counted.
	config := fmt.Sprintf("ListenAddress %s\nHostKey %[2]s/host\nAuthorizedKeysFile %[2]s/traced.pub %[2]s/client.pub\nSetEnv HOME=%[2]s\n"+
		"PidFile none\nStrictModes no\nUsePAM no\nSubsystem sftp internal-sftp\nMaxStartups %d\n", address, dir, 1000)
	if err := errors.Join(free.Close(), os.WriteFile(filepath.Join(dir, "sshd_config"), []byte(config), 0o600)); err != nil {
		return "", nil, err
	}
	_ = os.MkdirAll("/run/sshd", 0o755) // only root needs it, and only root can
	sshd := exec.CommandContext(ctx, "/usr/sbin/sshd", "-D", "-f", filepath.Join(dir, "sshd_config"), "-E", filepath.Join(dir, "sshd.log"))
	if err := sshd.Start(); err != nil {
		return "", nil, err
	}
	stop = func() { _ = sshd.Process.Kill(); _ = sshd.Wait() }
	for range 200 {
		if probe, err := net.Dial("tcp", address); err == nil {
			return address, stop, probe.Close()
		}
		time.Sleep(25 * time.Millisecond)
	}
	stop()
	said, _ := os.ReadFile(filepath.Join(dir, "sshd.log"))
	return "", nil, errors.New("sshd did not start: " + strconv.Quote(string(said)))
}
