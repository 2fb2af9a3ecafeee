package shape_test

import (
	"slices"
	"testing"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/ports"
)

type oven struct {
	ModelName string            `json:"model_name" was:"old_name"`
	Heat      int               `json:"heat" default:"180" min:"0" max:"300"`
	Fuel      string            `json:"fuel,omitempty" enum:"gas,wood"`
	Timer     string            `json:"timer,omitempty" format:"duration"`
	Menus     []string          `json:"menus" format:"glob"`
	Trays     map[string][]tray `json:"trays,omitempty"`
	Notes     jsondoc.Value     `json:"notes,omitzero"`
	Code      ports.Secret      `json:"code"`
	Origin    shape.Origin      `json:"-"`
}

type tray struct {
	DishName string `json:"dish_name" required:"true"`
	IsHot    bool   `json:"is_hot" default:"true"`
}

func respelled(t *testing.T, text string) jsondoc.Value {
	t.Helper()
	value, err := jsondoc.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return shape.Of[oven]().Respell(value)
}

func TestRespellTouchesOnlyFieldNames(t *testing.T) {
	for text, want := range map[string]string{
		`{"myKey":1,"modelName":"a"}`:                    `{"myKey":1,"model_name":"a"}`,
		`{"old-name":"a","model_name":"b"}`:              `{"model_name":"b"}`,
		`{"model_name":null,"oldName":"a"}`:              `{"model_name":"a"}`,
		`{"trays":{"topShelf":[{"dish-name":"pie"}]}}`:   `{"trays":{"topShelf":[{"dish_name":"pie"}]}}`,
		`{"notes":{"modelName":1},"MODEL_NAME":"other"}`: `{"notes":{"modelName":1},"MODEL_NAME":"other"}`,
	} {
		if got := respelled(t, text).String(); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}

func TestOutputHasDefaultsNullsAndUnknownKeysButNoSecret(t *testing.T) {
	for text, want := range map[string]string{
		`{}`: `{"model_name":null,"heat":180,"menus":null}`,
		`{"z":1,"a":2,"heat":0,"model_name":"","menus":[],"code":"1234"}`: `{"model_name":"","heat":0,"menus":[],"z":1,"a":2}`,
		`{"trays":{"z":[{"x":1,"dish_name":""}],"a":[],"b":null}}`:        `{"model_name":null,"heat":180,"menus":null,"trays":{"z":[{"dish_name":"","is_hot":true,"x":1}],"a":[]}}`,
	} {
		var typed oven
		if err := shape.Of[oven]().Decode(respelled(t, text), &typed); err != nil {
			t.Fatal(err)
		}
		if got := typed.Origin.Show(typed).String(); got != want {
			t.Errorf("%s shows as %s, want %s", text, got, want)
		}
	}
}

func TestOutputFollowsTheStructAndNotItsOrigin(t *testing.T) {
	typed := oven{ModelName: "b", Trays: map[string][]tray{"z": {}, "a": {}}}
	if got, want := typed.Origin.Show(typed).String(), `{"model_name":"b","heat":0,"menus":null,"trays":{"a":[],"z":[]}}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWrongTypesAreNamedByPath(t *testing.T) {
	for text, want := range map[string]string{
		`[]`:                   "the document must be an object, not an array",
		`{"heat":"hot"}`:       "heat must be a number, not a string",
		`{"heat":1.5}`:         "heat must be a whole number",
		`{"menus":["a",null]}`: "menus.1 must be a string, not null",
		`{"trays":{"a":[{}]}}`: "trays.a.0.dish_name is required",
		`{"code":1234}`:        "code must be a string, not a number",
	} {
		if err := shape.Of[oven]().Check(respelled(t, text)); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestRulesApplyToWhatIsGivenAndNotToReading(t *testing.T) {
	for text, valid := range map[string]bool{
		`{"heat":0,"fuel":"gas","timer":"1m30s","menus":["a/**","*.{b,c}"]}`: true,
		`{"heat":null,"fuel":null}`: true,
		`{"heat":-1}`:               false,
		`{"heat":300.0}`:            true,
		`{"heat":301.0}`:            false,
		`{"fuel":"coal"}`:           false,
		`{"timer":"10"}`:            false,
		`{"timer":"-1s"}`:           false,
		`{"menus":["ok","a["]}`:     false,
	} {
		document := respelled(t, text)
		if err := shape.Of[oven]().Validate(document); (err == nil) != valid {
			t.Errorf("%s: got %v", text, err)
		}
		if err := shape.Of[oven]().Check(document); err != nil {
			t.Errorf("%s cannot be read: %v", text, err)
		}
	}
}

func TestUnknownListsStrayKeysAtAnyDepth(t *testing.T) {
	got := shape.Of[oven]().Unknown(respelled(t, `{"a":1,"b":null,"notes":{"free":1},"trays":{"top":[{"size":2}]}}`))
	if want := []string{"a", "trays.top.0.size"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
