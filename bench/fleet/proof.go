//go:build linux

package main

import (
	"bufio"
	"context"
	_ "embed" // for the script
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed proof.sh
var proofSteps string

// compareProof times the same deploy to a real site with the proof and without.
func (j *job) compareProof(ctx context.Context, out io.Writer) error {
	domain, stop, err := j.startSite(ctx)
	if err != nil {
		return fmt.Errorf("start the site: %w", err)
	}
	defer stop()
	if _, err := j.step(ctx, "make_plugin "+domain); err != nil {
		return err
	}
	samples := map[string][]sample{}
	for range j.runs {
		for _, project := range []string{"unproved", "proved"} {
			taken, err := j.timed(ctx, "release_plugin", "deploy_plugin "+project, "verify_"+project+" "+domain)
			if err != nil {
				return err
			}
			samples[project] = append(samples[project], taken)
		}
	}
	with, without := medianOf(samples["proved"]).seconds, medianOf(samples["unproved"]).seconds
	_, err = fmt.Fprintf(out, "A healthy deploy to WordPress at %s, medians of %d: %.2f s with the proof, %.2f s without; it adds %.2f s, and may add 1\n",
		j.link.roundTrip, j.runs, with, without, with-without)
	return err
}

// startSite serves WordPress from the folder "site", behind a link like that to sshd.
func (j *job) startSite(ctx context.Context) (domain string, stop func(), err error) {
	front, frontErr := net.Listen("tcp", "127.0.0.1:0")
	back, backErr := net.Listen("tcp", "127.0.0.1:0")
	if err := errors.Join(frontErr, backErr); err != nil {
		return "", nil, err
	}
	domain = front.Addr().String()
	go (&link{shape: j.link, server: back.Addr().String()}).serve(front)
	if err := os.Chmod(j.dir, 0o755); err != nil { // for www-data
		return "", nil, err
	}
	shared := filepath.Join(j.dir, "shared")
	stopShared, err := startRig(ctx, nil, "shared", shared)
	if err != nil {
		return "", nil, err
	}
	_ = back.Close() // nginx takes its port
	stopSite, err := startRig(ctx, []string{
		"ROOT=" + filepath.Join(j.dir, "site"), "URL=http://" + domain, "LISTEN=" + back.Addr().String(), "NAME=site", "PREFIX=wp_",
	}, "site", shared, filepath.Join(j.dir, "servers"))
	if err != nil {
		stopShared()
		return "", nil, err
	}
	return domain, func() { stopSite(); stopShared() }, nil
}

// startRig makes the folder that the last argument names.
func startRig(ctx context.Context, env []string, args ...string) (stop func(), err error) {
	rig := exec.CommandContext(context.WithoutCancel(ctx), "scripts/wordpress-rig.sh", args...) // a kill would leave its servers running
	rig.Env, rig.Stderr = append([]string{"PATH=" + os.Getenv("PATH")}, env...), os.Stderr
	input, inputErr := rig.StdinPipe()
	output, outputErr := rig.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, os.Mkdir(args[len(args)-1], 0o755), rig.Start()); err != nil {
		return nil, err
	}
	stop = func() { _ = input.Close(); _ = rig.Wait() }
	if line, _ := bufio.NewReader(output).ReadString('\n'); line != "ready\n" {
		stop()
		return nil, errors.New("scripts/wordpress-rig.sh failed")
	}
	return stop, nil
}
