package target

import (
	"cmp"
	"slices"
	"strings"
)

// account is the user that the server's shell runs as, by numbers.
type account struct {
	user, group string
	groups      []string
}

func parseAccount(text string) account {
	numbers := append(strings.Fields(text), "", "")
	return account{user: numbers[0], group: numbers[1], groups: numbers[1 : len(numbers)-1]}
}

func userOf(owner string) string {
	user, _, _ := strings.Cut(owner, ":")
	return user
}

func groupOf(owner string) string {
	_, group, _ := strings.Cut(owner, ":")
	return group
}

func (a account) isRoot() bool { return a.user == "0" }

// controls reports whether it may set the mode and times of what an owner has.
func (a account) controls(owner string) bool { return a.isRoot() || userOf(owner) == a.user }

// canGive returns as much of an owner as this user can set, as chown takes it.
func (a account) canGive(owner string) string {
	switch {
	case a.isRoot():
		return owner
	case groupOf(owner) != "" && slices.Contains(a.groups, groupOf(owner)):
		return ":" + groupOf(owner)
	}
	return ""
}

// satisfied reports whether an owner is as near to the wanted one as this user can make it.
func (a account) satisfied(owner, wanted string) bool {
	given := a.canGive(wanted)
	return given == "" || given == owner || given == ":"+groupOf(owner)
}

// usualOwner is that of what is live, or else that of the folder that will hold it.
func (l *Locked) usualOwner() string {
	return cmp.Or(l.seen.live.entries[l.Place.top()].owner, l.seen.holder.owner)
}

// chooseOwner reads the claimed owner's numbers from the lock, which was given to it.
func (l *Locked) chooseOwner(reply answer) {
	user, group := userOf(l.usualOwner()), groupOf(l.usualOwner())
	refused := reply.has("owner-refused")
	if l.claim.Owner != "" && !refused && userOf(l.claim.Owner) != "" {
		user = userOf(l.seen.lock.owner)
	}
	if strings.Contains(l.claim.Owner, ":") && (!refused || reply.has("group-given")) {
		group = groupOf(l.seen.lock.owner)
	}
	if l.owner = user + ":" + group; refused {
		l.warnOfOwner(l.claim.Owner + ": " + reply.text("owner-refused"))
	}
}

// warnOfOwner gives one warning, however many files it is about.
func (l *Locked) warnOfOwner(ownerAndCause string) {
	const opening = "could not give the files to "
	if !slices.ContainsFunc(l.Warnings, func(warning string) bool { return strings.HasPrefix(warning, opening) }) {
		l.Warnings = append(l.Warnings, opening+ownerAndCause)
	}
}
