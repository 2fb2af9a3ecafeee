package sqltext_test

import (
	"testing"

	"homeboy/domain/sqltext"
)

func TestParseHostReadsTheFormsOfWPConfig(t *testing.T) {
	for text, want := range map[string]sqltext.Address{
		"":                      {},
		"db.test":               {Host: "db.test"},
		"127.0.0.1:3307":        {Host: "127.0.0.1", Port: 3307},
		"localhost:/run/a:b":    {Host: "localhost", Socket: "/run/a:b"},
		"localhost:3307:/run/s": {Host: "localhost", Port: 3307, Socket: "/run/s"},
		":/run/s":               {Socket: "/run/s"},
		"/run/s":                {Socket: "/run/s"},
		"::1":                   {Host: "::1"},
		"[::1]":                 {Host: "::1"},
		"[::1]:3307":            {Host: "::1", Port: 3307},
	} {
		if got, err := sqltext.ParseHost(text); got != want || err != nil {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"db:", "db:0", "db:65536", "db:run/s", "db:1:2", "[::1]x", "mysql://db"} {
		if got, err := sqltext.ParseHost(text); err == nil {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}
