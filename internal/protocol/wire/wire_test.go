package wire

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// everything holds all that a policy sees and returns.
type everything struct {
	Observation policy.Observation
	Trip        policy.Trip
	Revision    policy.Revision
}

// fill sets every exported field to a value that is not zero. It knows nothing of how fields are encoded.
func fill(t *rapid.T, v reflect.Value) {
	switch {
	case !v.CanSet() || v.Kind() == reflect.Func || v.Type() == reflect.TypeFor[*scenario.Scenario]():
	case v.Type() == reflect.TypeFor[policy.StopKind]():
		known := func(n int) bool { return policy.StopKind(n).String() != "unknown" }
		v.SetInt(int64(rapid.IntRange(1, 9).Filter(known).Draw(t, "kind")))
	case v.CanInt():
		v.SetInt(rapid.Int64Range(1, 1e6).Draw(t, "int"))
	case v.CanUint():
		v.SetUint(rapid.Uint64Min(1).Draw(t, "uint"))
	case v.CanFloat():
		notZero := rapid.Float64Range(-math.MaxFloat64, math.Inf(1)).Filter(func(x float64) bool { return x != 0 })
		v.SetFloat(notZero.Draw(t, "float"))
	case v.Kind() == reflect.String:
		v.SetString(rapid.StringN(1, 4, -1).Draw(t, "string"))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(t, v.Index(0))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
	default:
		t.Fatalf("teach the wire and this test about %s", v.Type())
	}
}

func TestEveryFieldComesBackAsItWent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sent, back everything
		fill(t, reflect.ValueOf(&sent).Elem())
		var c Codec
		line := c.AppendMessage(nil, "all", sent)
		m, ok := Parse(line)
		if err := c.Decode(m, &back); !ok || err != nil || !reflect.DeepEqual(sent, back) {
			t.Fatalf("%v\n%s came back as\n%+v", err, line, back)
		}
	})
}

func TestEveryFieldIsDocumented(t *testing.T) {
	page := string(fixture.Must(os.ReadFile("../../../docs/policy-protocol.md"))(t))
	var check func(reflect.Type)
	check = func(kind reflect.Type) {
		if kind.Kind() == reflect.Slice {
			check(kind.Elem())
		}
		if kind.Kind() != reflect.Struct {
			return
		}
		for _, f := range fieldsOf(kind) {
			if !strings.Contains(page, "`"+f.key+"`") {
				t.Errorf("docs/policy-protocol.md lacks the key %s of %s; add it there, and to the class in "+
					"python/lastmile/_records.py", f.key, kind)
			}
			check(kind.FieldByIndex(f.index).Type)
		}
	}
	for _, f := range reflect.VisibleFields(reflect.TypeFor[everything]()) {
		check(f.Type)
	}
}

func TestTheFormOfValues(t *testing.T) {
	var c Codec
	got := string(c.AppendMessage(nil, "m", struct {
		AtHub, Limit, Unknown, CO2 float64
		TimeLimit                  time.Duration
		Nothing                    *int
		None                       []int
		Stop                       policy.Stop
		Params                     map[string]any
	}{
		AtHub: 60, Limit: math.Inf(1), Unknown: math.NaN(), CO2: 0.1, TimeLimit: 1500 * time.Millisecond,
		Stop: policy.Stop{Order: `"é"`, Kind: policy.Point}, Params: map[string]any{"b": []any{true}, "a": int64(1)},
	}))
	for _, want := range []string{
		`{"type":"m","at_hub":60.0,"limit":null,"co2":0.1,"time_limit":1.5,"none":[],`,
		`"stop":{"order":"\"é\"","kind":"point"},`,
		`"params":{"a":1,"b":[true]}}` + "\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s in it", got, want)
		}
	}
}

func TestAPlaceOfAMatrixKeepsItsRow(t *testing.T) {
	file := fixture.Files(t, "s.toml", `
travel = { metric = "matrix", distances = "km.csv" }
orders.file = "orders.csv"
facility.depot.location = "b"
strategy.vans.fleet = [{ at = "depot", vehicle = "diesel-van", count = 1 }]`,
		"km.csv", ",a,b\na,0,3\nb,7,0\n", "orders.csv", "location\na\n")
	cell := fixture.Must(scenario.Load(file))(t).Cells[0]
	var c Codec
	var back struct{ Place scenario.Place }
	c.AppendMessage(nil, "m", cell.Strategy.Facilities[0])
	m, _ := Parse([]byte(`{"type":"m","place":{"location":"b"}}`))
	fixture.Must(0, c.Decode(m, &back))(t)
	if km := cell.Travel.Distance(back.Place, cell.Orders(1, 1)[0].Place); km != 7 {
		t.Errorf("it is %g km from the order, want 7", km)
	}
}

func TestFaultsAreNamedByTheirPath(t *testing.T) {
	for trip, want := range map[string]string{
		`7`:                                      "commit.trips[0] is 7; it must be an object",
		`{"vehicel":0}`:                          `unknown key "vehicel"; did you mean`,
		`{"fleet":0.5}`:                          "commit.trips[0].fleet is 0.5; it must be a whole number",
		`{"load":"08:00"}`:                       `load is "08:00"; it must be a number`,
		`{"stops":{}}`:                           "stops is {}; it must be a list",
		`{"stops":[{"order":12}]}`:               "stops[0].order is 12; it must be a string",
		`{"stops":[{"kind":"dor"}]}`:             `it must be one of ["door" "point"`,
		`{"stops":[{"place":{"location":"z"}}]}`: "a place that the engine has sent",
	} {
		m, _ := Parse([]byte(`{"type":"commit","trips":[` + trip + `]}`))
		var into struct{ Trips []policy.Trip }
		if err := new(Codec).Decode(m, &into); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", trip, err, want)
		}
	}
	for _, line := range []string{"hello", "[]", "null", "{}", `{"type":1}`, `{"type":"a"} more`, `{"type":"a"`} {
		if _, ok := Parse([]byte(line)); ok {
			t.Errorf("%s is taken for a message", line)
		}
	}
}
