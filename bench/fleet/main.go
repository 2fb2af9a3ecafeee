//go:build linux

// Command fleet times deploys beside rsync and bare ssh, on real OpenSSH hosts
// behind a simulated link on loopback, and checks what arrived.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"time"
)

type options struct {
	homeboy, tree                  string
	hosts, copies, runs, preserved int
	gigabyte, transfer, processes  bool
	proof, promote, inventory      bool
	database                       int
	link                           linkShape
}

func main() {
	var chosen options
	flag.StringVar(&chosen.homeboy, "homeboy", "bin/homeboy", "the binary to time")
	flag.StringVar(&chosen.tree, "tree", "", "a folder of PHP or Go to ship in place of the sample tree")
	flag.IntVar(&chosen.hosts, "hosts", 20, "how many hosts, at most 250")
	flag.IntVar(&chosen.copies, "copies", 1, "how many copies of the sample tree the component holds")
	flag.IntVar(&chosen.runs, "runs", 3, "how many times each job runs")
	flag.BoolVar(&chosen.processes, "processes", false, "also count a host's processes for a change, with strace")
	flag.IntVar(&chosen.preserved, "preserved", 0, "time a change beside so many preserved files, and beside none, on a local server instead")
	flag.BoolVar(&chosen.gigabyte, "gigabyte", false, "measure the client's memory for a 1 GB artifact instead")
	flag.BoolVar(&chosen.transfer, "transfer", false, "time transfers beside scp and tar instead")
	flag.BoolVar(&chosen.proof, "proof", false, "time a deploy to WordPress with the proof and without instead")
	flag.BoolVar(&chosen.promote, "promote", false, "time a promotion beside a deploy of the same files instead")
	flag.BoolVar(&chosen.inventory, "inventory", false, "time an inventory beside the same PHP through ssh instead")
	flag.IntVar(&chosen.database, "database", 0, "time db copy of so many megabytes beside mariadb-dump and mariadb instead")
	flag.DurationVar(&chosen.link.roundTrip, "rtt", 50*time.Millisecond, "round-trip time")
	flag.Float64Var(&chosen.link.megabits, "mbit", 100, "uplink that all hosts share, in Mbit/s; 0 is unlimited")
	flag.Parse()
	if err := run(chosen); err != nil {
		log.Fatal(err)
	}
}

func run(chosen options) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if chosen.homeboy, err = filepath.Abs(chosen.homeboy); err != nil {
		return err
	}
	if chosen.tree != "" {
		if chosen.tree, err = filepath.Abs(chosen.tree); err != nil {
			return err
		}
	}
	dir, err := os.MkdirTemp("", "fleet")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	count := chosen.hosts
	if chosen.promote {
		count++ // for the source
	}
	hosts, err := startFleet(ctx, dir, count, chosen.link)
	if err != nil {
		return fmt.Errorf("start the hosts: %w", err)
	}
	defer hosts.stop()
	job := &job{options: chosen, fleet: hosts, dir: dir}
	if chosen.transfer {
		return job.compareTransfers(ctx, os.Stdout)
	}
	if chosen.database > 0 {
		return job.compareDatabases(ctx, os.Stdout)
	}
	if chosen.proof {
		return job.compareProof(ctx, os.Stdout)
	}
	if chosen.promote {
		return job.comparePromotion(ctx, os.Stdout)
	}
	if chosen.inventory {
		return job.compareInventory(ctx, os.Stdout)
	}
	if chosen.gigabyte {
		return job.measureMemory(ctx, os.Stdout)
	}
	if chosen.preserved > 0 {
		return job.comparePreserved(ctx, os.Stdout)
	}
	return job.compare(ctx, os.Stdout)
}
