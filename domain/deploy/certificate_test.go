package deploy

import (
	"fmt"
	"testing"
	"time"

	"homeboy/ports"
)

func TestACertificateFailsBeforeItExpires(t *testing.T) {
	const day = 24 * time.Hour
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, one := range []struct {
		age, left      time.Duration
		distrust, want string
	}{
		{30 * day, 60 * day, "", "passed false 60 days"},
		{80 * day, 10 * day, "", "passed true 10 days"},
		{88 * day, day + time.Hour, "", "failed false 1 day"},
		{day, 5 * day, "", "passed true 5 days"},
		{90 * day, -time.Hour, "expired", "failed false expired"},
		{day, 60 * day, "another name", "failed false 60 days"},
	} {
		check := judgeCertificate("shop.test", ports.Certificate{NotBefore: now.Add(-one.age), NotAfter: now.Add(one.left), Distrust: one.distrust}, now)
		if got := fmt.Sprint(check.Outcome, " ", check.Warning, " ", check.Remaining()); got != one.want {
			t.Errorf("%+v gave %s", one, got)
		}
	}
}
