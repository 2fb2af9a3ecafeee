package sshconfig

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

// Need is something in a host's settings that only ssh does exactly.
type Need struct {
	What   string
	Weight Weight
}

// Weight says what is lost if the built-in client goes ahead all the same.
type Weight int

// The weights, from light to heavy.
const (
	// Comfort loses speed, or one way to log in.
	Comfort Weight = iota
	// Effect loses something that the user asked for.
	Effect
	// Safety may trust what ssh would not, or reach another machine.
	Safety
)

// The keywords that the built-in client implements for every value.
const implemented = ` host hostname user port addressfamily proxyjump proxycommand include match
	userknownhostsfile globalknownhostsfile hostkeyalias hashknownhosts stricthostkeychecking
	identityfile certificatefile identitiesonly identityagent forwardagent batchmode
	passwordauthentication kbdinteractiveauthentication connecttimeout serveraliveinterval serveralivecountmax
	ciphers kexalgorithms macs hostkeyalgorithms `

// The keywords that change nothing about running a script: ssh -G has applied them, they only
// tune another option, or they belong to the user's own logins and are turned off for ssh too.
const beside = ` canonicalizehostname canonicaldomains canonicalizefallbacklocal canonicalizemaxdots
	canonicalizepermittedcnames ignoreunknown tag controlmaster controlpath controlpersist
	gssapikexalgorithms gssapidelegatecredentials hostbasedacceptedalgorithms securitykeyprovider
	loglevel logverbose syslogfacility visualhostkey fingerprinthash escapechar enableescapecommandline
	requesttty remotecommand sessiontype stdinnull forkafterauthentication localcommand permitlocalcommand
	localforward remoteforward dynamicforward clearallforwardings exitonforwardfailure gatewayports
	forwardx11 forwardx11trusted forwardx11timeout xauthlocation tcpkeepalive updatehostkeys protocol `

// The keywords that weigh less than Safety, which is the weight of any other.
const (
	comforts = ` compression ipqos connectionattempts addkeystoagent usekeychain obscurekeystroketiming
		gssapiauthentication preferredauthentications pubkeyauthentication `
	effects = ` setenv sendenv pkcs11provider hostbasedauthentication rekeylimit channeltimeout `
)

func lists(keywords, keyword string) bool {
	for listed := range strings.FieldsSeq(keywords) {
		if strings.EqualFold(listed, keyword) {
			return true
		}
	}
	return false
}

// needs lists the options that are not on the lists above, and differ from the defaults of ssh.
func (r *Resolver) needs(ctx context.Context, o options, files *config) ([]Need, error) {
	if !files.partial && !slices.ContainsFunc(files.sections, r.asksForMore) {
		return nil, nil // A stock config costs no further run of ssh.
	}
	defaults, err := r.answers.Get(ctx, question{class: "defaults"}, func() (options, error) {
		return r.ask(ctx, source{flag: os.DevNull, config: &config{}}, Target{Host: "defaults.invalid"})
	})
	var needs []Need
	for _, keyword := range slices.Sorted(maps.Keys(o)) {
		if r.isCovered(keyword, o[keyword]) || slices.Equal(o[keyword], defaults[keyword]) {
			continue
		}
		need := Need{What: "the option " + files.spelling(keyword), Weight: Safety}
		if lists(comforts, keyword) {
			need.Weight = Comfort
		} else if lists(effects, keyword) {
			need.Weight = Effect
		}
		needs = append(needs, need)
	}
	return needs, err
}

func (r *Resolver) asksForMore(s section) bool {
	return slices.ContainsFunc(s.directives, func(d directive) bool { return !r.isCovered(d.keyword, d.words) })
}

// isCovered reports whether the built-in client does as ssh would with these values.
func (r *Resolver) isCovered(keyword string, values []string) bool {
	words := strings.Fields(strings.ToLower(strings.Join(values, " ")))
	is := func(allowed string) bool { return len(words) == 1 && lists(allowed, words[0]) }
	switch keyword {
	case "sendenv":
		// Stock configs send the locale, on which no script may depend.
		return !slices.ContainsFunc(words, func(name string) bool {
			return !lists("lang language colorterm no_color xmodifiers", name) && !strings.HasPrefix(name, "lc_")
		})
	case "gssapiauthentication":
		// Stock configs turn it on, but it does nothing without a ticket.
		return is("no") || !r.hasTicket()
	case "pubkeyauthentication":
		return is("yes no true false")
	case "preferredauthentications":
		return is("publickey password keyboard-interactive publickey,password publickey,keyboard-interactive,password")
	case "checkhostip", "verifyhostkeydns", "compression", "proxyusefdpass", "hostbasedauthentication", "addkeystoagent":
		return is("no false")
	}
	return lists(implemented, keyword) || lists(beside, keyword)
}

func (r *Resolver) hasTicket() bool {
	_, err := os.Stat(fmt.Sprintf("/tmp/krb5cc_%d", os.Getuid()))
	return err == nil || r.station.Getenv("KRB5CCNAME") != ""
}

// spelling gives a keyword as the user wrote it.
func (c *config) spelling(keyword string) string {
	for _, s := range c.sections {
		if at := slices.IndexFunc(s.directives, func(d directive) bool { return d.keyword == keyword }); at >= 0 {
			return s.directives[at].written
		}
	}
	return keyword
}
