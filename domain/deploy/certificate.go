package deploy

import (
	"context"
	"fmt"
	"math"
	"net/url"
	"slices"
	"time"

	"homeboy/domain/deploy/proof"
	"homeboy/domain/parallel"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

// CertificateCheck names the check of a certificate, which does not show that a site works.
const CertificateCheck = "certificate"

const (
	certificateTimeout = 10 * time.Second
	// A certificate with fewer days left is warned of, or fails.
	daysToWarn, daysToFail = 14, 7
)

// checkCertificates gives a check for each host that is reached by https.
func (s *Service) checkCertificates(ctx context.Context, addresses []*url.URL) []SiteCheck {
	var hosts []string
	for _, address := range addresses {
		if address.Scheme == "https" && !slices.Contains(hosts, address.Host) {
			hosts = append(hosts, address.Host)
		}
	}
	if len(hosts) == 0 {
		return []SiteCheck{{Check: CertificateCheck, Outcome: proof.Skipped, Reason: "the site has no https address"}}
	}
	ctx, cancel := context.WithTimeout(ctx, certificateTimeout)
	defer cancel()
	return parallel.Map(hosts, len(hosts), func(host string) SiteCheck {
		shown, err := s.Certificates.Certificate(ctx, host)
		if err != nil {
			return SiteCheck{Check: CertificateCheck, Outcome: proof.Skipped, Reason: fmt.Sprintf("%s showed none: %v", host, err)}
		}
		return judgeCertificate(host, shown, s.Clock())
	})
}

func judgeCertificate(host string, shown ports.Certificate, now time.Time) SiteCheck {
	left := shown.NotAfter.Sub(now)
	days, date := int(math.Floor(left.Hours()/24)), shown.NotAfter.UTC().Format(time.DateOnly)
	check := SiteCheck{
		Check: CertificateCheck, Outcome: proof.Passed, DaysLeft: &days,
		Reason: fmt.Sprintf("%s expires in %s, on %s", host, phrase.Count(days, "day", "days"), date),
	}
	switch {
	case left < 0:
		check.Outcome, check.Reason = proof.Failed, host+" expired on "+date
	case shown.Distrust != "":
		check.Outcome, check.Reason = proof.Failed, check.Reason+", and is not trusted: "+shown.Distrust
	// One that is issued for a few days is not overdue until late in its life.
	case days < daysToFail && left < shown.NotAfter.Sub(shown.NotBefore)/4:
		check.Outcome = proof.Failed
	case days < daysToWarn:
		check.Warning = true
	}
	return check
}

// Remaining words a certificate's DaysLeft, which must be set.
func (c SiteCheck) Remaining() string {
	if *c.DaysLeft < 0 {
		return "expired"
	}
	return phrase.Count(*c.DaysLeft, "day", "days")
}
