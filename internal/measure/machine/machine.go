// Package machine describes the computer and the build that take a measurement.
// It reveals neither a path nor a host name.
package machine

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/field/gmp"
	"example.com/dcled/results"
)

// commit is set by the Makefile:
//
//	-ldflags "-X example.com/dcled/internal/measure/machine.commit=..."
var commit string

// Commit returns the commit that this binary was built from, or "unknown".
func Commit() string {
	if commit != "" {
		return commit
	}
	vcs := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			vcs[s.Key] = s.Value
		}
	}
	revision := fmt.Sprintf("%.12s", cmp.Or(vcs["vcs.revision"], "unknown"))
	if vcs["vcs.modified"] == "true" {
		return revision + "-dirty"
	}
	return revision
}

// Version describes this build in one line.
func Version() string {
	return fmt.Sprintf("dcled %s (%s, %s/%s, GMP %s)", Commit(), runtime.Version(), runtime.GOOS, runtime.GOARCH, cmp.Or(gmp.Version(), "none"))
}

// Processor tells kinds of processor apart. Virtual machines give different ones
// the same name, so it adds the model's number. It adds the compiler too, which
// decides what the probe of package quiet runs.
func Processor() string {
	return fmt.Sprint(cpuName(), " ", cpuModel(), " ", runtime.GOARCH, " ", runtime.Version())
}

// Header returns the part of a result file's header that no plan changes.
func Header(cat catalog.Catalog) (results.Header, error) {
	build, err := buildHash()
	if err != nil {
		return results.Header{}, fmt.Errorf("identifying this build: %w", err)
	}
	auto, err := cat.Backend(catalog.Auto)
	if err != nil {
		return results.Header{}, err
	}
	h := results.Header{
		GOOS: runtime.GOOS, GOARCH: runtime.GOARCH, CPU: cmp.Or(cpuName(), "unknown"), Cores: strconv.Itoa(runtime.GOMAXPROCS(0)),
		Go: runtime.Version(), GMP: cmp.Or(gmp.Version(), "none"), Commit: Commit(), Build: build, Auto: auto.Name,
	}
	for _, b := range cat.Backends {
		if f, err := cat.NewField(b.Name); err == nil {
			h.Backends = append(h.Backends, results.Backend{Name: b.Name, Modulus: f.Modulus().Big(), Rank: b.Rank, Textbook: b.Textbook})
		}
	}
	return h, nil
}

// buildHash tells apart builds of one commit: other tags, flags or local edits.
func buildHash() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return "", err
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
}
