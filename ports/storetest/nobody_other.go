//go:build !unix

package storetest

func becomeNobody() error { return nil }
