//go:build linux

package e2e_test

import (
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// TestHealthyDeploysUnderTraffic makes HEALTHY_DEPLOYS of them, and none may be taken back.
func TestHealthyDeploysUnderTraffic(t *testing.T) {
	t.Parallel()
	deploys := numberFromEnv(t, "HEALTHY_DEPLOYS", "4")
	var done, takenBack, visits, failedVisits atomic.Int64
	for share, kind := range []struct{ name, settings string }{{"default opcache", ""}, {"frozen opcache", frozenOpcache}} {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			s := newLiveShop(t, wordpressOptions{PHP: kind.settings}, sshtest.Options{})
			for _, path := range []string{"/", "/?p=1", "/wp-login.php"} {
				defer repeatedly(func(int) {
					if status, _ := s.site.visit(path); status != http.StatusOK {
						failedVisits.Add(1)
					}
					visits.Add(1)
					time.Sleep(100 * time.Millisecond) // to leave processors for other tests
				})()
			}
			for i := range (deploys + share) / 2 {
				// Each release renames a file and its function, so any mix of two releases would crash.
				version := fmt.Sprintf("1.1.%d", i)
				s.release(version, tree{
					"shop.php":                   pluginFile(version, fmt.Sprintf("require __DIR__ . '/part%d.php'; part%[1]d();", i)),
					fmt.Sprintf("part%d.php", i): fmt.Sprintf("<?php function part%d() {}", i),
				})
				result := s.run("deploy", "site", "shop", "--force").get("data.results.0")
				if done.Add(1); result.Get("rolled_back").Bool() {
					takenBack.Add(1)
				} else {
					s.wantServed(version)
				}
				wantFields(t, result, map[string]string{"status": "deployed"})
				wantChecks(t, result, allPassed)
			}
			s.wantNoScripts()
		})
	}
	t.Cleanup(func() {
		t.Logf("%d false rollbacks in %d deploys; %d of %d visits failed", takenBack.Load(), done.Load(), failedVisits.Load(), visits.Load())
	})
}
