//go:build linux && amd64 && !purego && !race

package catalog_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes/schemetest"
)

// The test runs itself under qemu-user, which stops at an instruction that the
// emulated processor lacks. Haswell has AVX2 and no ADX.
func TestAutoOnOlderProcessors(t *testing.T) {
	const child = "DCLED_TEST_AUTO"
	if want := os.Getenv(child); want != "" {
		s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "vdcled"}))
		if got := s.Info().Backend; got != want {
			t.Errorf("auto chose %s, want %s", got, want)
		}
		schemetest.Run(t, s)
		data := must(workload.New(s.Info().Modulus, 150, 1)) // wide enough for the vector kernel
		f := must(data.Program(2, 0))
		if got, err := delegate(s, data, f, 0); err != nil || got != must(data.Want(f)) {
			t.Errorf("got %v, %v", got, err)
		}
		return
	}
	if testing.Short() {
		t.Skip("emulation is slow; make test-all runs this")
	}
	qemu, err := exec.LookPath("qemu-x86_64")
	if err != nil {
		t.Skip("qemu-user is not installed")
	}
	if version, _ := exec.Command(qemu, "-version").Output(); regexp.MustCompile(`version ([0-6]\.|7\.[01]\.)`).Match(version) {
		t.Skip("qemu-user emulates AVX2 only from version 7.2 on")
	}
	for cpu, want := range map[string]string{"Nehalem": "u128", "Haswell": "avx2", "Broadwell,-avx2": "adx"} {
		cmd := exec.Command(qemu, "-cpu", cpu, os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), child+"="+want)
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "PASS") {
			t.Errorf("on %s: %v\n%s", cpu, err, out)
		}
	}
}
