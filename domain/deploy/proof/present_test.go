package proof

import "testing"

func TestAPageIsJudgedByItself(t *testing.T) {
	for _, one := range []struct {
		got         answer
		home, other Outcome
	}{
		{answer{status: 200, body: "<html></html>"}, Passed, Passed},
		{answer{status: 200, body: `{"headless": true}`}, Passed, Passed},
		{answer{status: 200, body: "<html><body>"}, Failed, Failed},
		{answer{status: 200, body: "\n"}, Failed, Passed},
		{answer{status: 404, body: "<html></html>"}, Failed, Passed},
		{answer{status: 503}, Failed, Failed},
		{answer{status: 401}, Skipped, Skipped},
	} {
		seen := (&Proof{}).read(one.got)
		home, _ := seen.standing(true)
		if other, _ := seen.standing(false); home != one.home || other != one.other {
			t.Errorf("%+v gave %s and %s", one.got, home, other)
		}
	}
}
