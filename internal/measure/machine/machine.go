// Package machine describes the computer and the build that take a measurement. It asks the processor, the
// system and the binary itself, and [Header] puts the answers at the top of a result file. [CPUQuota] finds out
// whether a container limits the processor time. Nothing here reveals a path or a host name.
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
	vcs := buildSettings()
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

// Processor returns a text that tells kinds of processor apart. Virtual machines give different processors the
// same name, so the text includes the model's number. It includes the version of Go too, because package quiet
// remembers how fast a small loop runs on this processor, and that depends on the compiler.
func Processor() string {
	return fmt.Sprint(cpuName(), " ", cpuModel(), " ", runtime.GOARCH, " ", runtime.Version())
}

// Tags returns the build tags of this binary.
func Tags() string { return buildSettings()["-tags"] }

func buildSettings() map[string]string {
	settings := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			settings[s.Key] = s.Value
		}
	}
	return settings
}

func computer() results.Header {
	return results.Header{GOOS: runtime.GOOS, GOARCH: runtime.GOARCH, CPU: cmp.Or(cpuName(), "unknown"), Cores: strconv.Itoa(runtime.GOMAXPROCS(0))}
}

// Hardware returns a header that describes only the computer, and not the build. It is for samples that another
// build took, as in the gate. The header includes the processor's model number (see [Processor]) and 16 bits of
// a hash of the host name. That is enough to tell two machines apart, and too little to name one.
func Hardware() results.Header {
	h := computer()
	host, _ := os.Hostname() // without a host name, the processor alone identifies the machine
	h.Extra = []results.Setting{
		{Key: "cpu-model", Value: cmp.Or(cpuModel(), "unknown")}, {Key: "host-hash", Value: fmt.Sprintf("%.2x", sha256.Sum256([]byte(host)))},
	}
	return h
}

// Header returns the part of a result file's header that describes the computer and the build, and so does not
// depend on what the run measures.
func Header(cat catalog.Catalog) (results.Header, error) {
	build, err := buildHash()
	if err != nil {
		return results.Header{}, fmt.Errorf("identifying this build: %w", err)
	}
	auto, err := cat.Backend(catalog.Auto)
	if err != nil {
		return results.Header{}, err
	}
	h := computer()
	h.Go = runtime.Version()
	h.GMP = cmp.Or(gmp.Version(), "none")
	h.Commit = Commit()
	h.Build = build
	h.Auto = auto.Name
	if quota := CPUQuota(); quota.Cores > 0 {
		h.Extra = append(h.Extra, results.Setting{Key: "cpu-quota", Value: fmt.Sprintf("%.4g", quota.Cores)})
	}
	for _, b := range cat.Backends {
		if f, err := cat.NewField(b.Name); err == nil {
			h.Backends = append(h.Backends, results.Backend{Name: b.Name, Modulus: f.Modulus().Big(), Rank: b.Rank, Textbook: b.Textbook})
		}
	}
	return h, nil
}

// buildHash returns a hash of the running binary. It tells apart builds of one commit that differ in their
// tags, flags or local edits.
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
