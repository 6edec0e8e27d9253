package worker

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

func serve(t *testing.T, requests ...string) []Reply {
	t.Helper()
	var out bytes.Buffer
	if err := Serve(t.Context(), catalog.Builtin(), strings.NewReader(strings.Join(requests, "\n")), &out); err != nil {
		t.Fatal(err)
	}
	replies, decoder := make([]Reply, len(requests)), json.NewDecoder(&out)
	for i := range replies {
		if err := decoder.Decode(&replies[i]); err != nil {
			t.Fatal(err)
		}
	}
	return replies
}

// The requests are spelt out because later gates send them to this commit's worker.
func TestProtocol(t *testing.T) {
	const cell = `"Cell":{"Op":"Eval","Config":{"Scheme":"vdcled","Backend":"u128"},"N":3}`
	r := serve(t, `{`+cell+`}`, `{`+cell+`,"Iterations":2}`, `{"Cell":{"Config":{"Scheme":"later"}}}`, `{"Offer":true}`,
		`{"Cell":{"Op":"Later","Config":{"Scheme":"dcled"},"N":3}}`, `{`+cell+`,"Light":true,"Want":[1,0,0,0]}`)
	if r[0].Exact["answer-B"] != 96 || r[0].Want == nil || r[1].Error != "" || r[1].Exact != nil || r[1].NsPerOp == 0 ||
		!strings.Contains(r[2].Unknown, "later") || r[3].Offer.Protocol != 4 || !strings.Contains(r[4].Unknown, "Later") || !r[5].Wrong {
		t.Errorf("got %+v", r)
	}
}

// A worker of another commit may read each field in only one of its two places.
func TestACellInJSON(t *testing.T) {
	c := Cell{Op: "Wait", Scheme: "s", Backend: "b", Degree: 3, Bits: 1024, Threads: 2, N: 4, Requests: 5, Extra: "/shape=squares"}
	data, err := json.Marshal(c)
	var read struct {
		Config      catalog.Config
		N, Requests int
		Extra       string
	}
	var again Cell
	if err := errors.Join(err, json.Unmarshal(data, &read), json.Unmarshal(data, &again)); err != nil {
		t.Fatal(err)
	}
	want := catalog.Config{Scheme: "s", Backend: "b", Degree: 3, Bits: 1024, Threads: 2}
	if again != c || read.Config != want || read.N != 4 || read.Requests != 5 || read.Extra != c.Extra {
		t.Errorf("%s was read as %+v and %+v", data, read, again)
	}
}

func TestABrokenSchemeIsNotAnUnknownOne(t *testing.T) {
	cat := catalog.Builtin()
	cat.Schemes[0].New = func(field.Field, catalog.Config) (schemes.Scheme, error) { return nil, errors.New("out of order") }
	var out bytes.Buffer
	err := Serve(t.Context(), cat, strings.NewReader(`{"Cell":{"Op":"Eval","Config":{"Scheme":"plain"},"N":3}}`), &out)
	if err != nil || !strings.Contains(out.String(), `"Unknown":"","Error":"out of order"`) {
		t.Errorf("got %s, %v", &out, err)
	}
}

func TestEveryKindOfCell(t *testing.T) {
	for _, cell := range []string{
		`"Op":"Dec","Config":{"Scheme":"dcled"},"N":9,"Terms":4,"Program":"new"`,
		`"Op":"Wait","Config":{"Scheme":"vdcled"},"N":3,"Requests":2,"Workers":1,"Transport":"grpc"`,
		`"Op":"Wait","Config":{"Scheme":"dcled"},"N":3,"Requests":2,"Workers":2`,
		`"Op":"Masks","Config":{"Backend":"bn254"},"N":20`,
		`"Op":"Encode","Config":{"Scheme":"vdcled"},"N":5`,
		`"Op":"Decode","Config":{"Scheme":"dced-jl-batched","Bits":1024},"N":2`,
		`"Op":"Read","N":30`,
		`"Op":"MatVec","Config":{"Backend":"auto"},"N":9,"Extra":"/prime=65537"`,
	} {
		r := serve(t, `{"Cell":{`+cell+`}}`, `{"Cell":{`+cell+`},"Iterations":2,"Slices":3}`)
		if r[0].Error+r[0].Unknown+r[1].Error != "" || len(r[1].Slices) != 3 {
			t.Errorf("%s: got %+v", cell, r)
		}
	}
}
