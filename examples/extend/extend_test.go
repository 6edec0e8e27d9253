package main

import (
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field/fieldtest"
	"example.com/dcled/schemes/schemetest"
)

func TestBackends(t *testing.T) {
	for _, entry := range backends {
		f, err := entry.New()
		if err != nil {
			t.Fatal(err)
		}
		t.Run(entry.Name, func(t *testing.T) { fieldtest.Run(t, f) })
	}
}

func TestMirror(t *testing.T) {
	f, err := newUint256()
	if err != nil {
		t.Fatal(err)
	}
	s, err := newMirror(f, catalog.Config{})
	if err != nil {
		t.Fatal(err)
	}
	schemetest.Run(t, s)
}
