package checkout

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dcled/internal/gate/samecode"
)

// Counting is a worker that was built with coverage counters. Code is the machine code of the real worker,
// which has none.
type Counting struct {
	Path string
	Code *samecode.Program

	covdata string // Go's tool that reads counters
	source  *source
}

// uncounted lists the packages that get no counters. They watch the machine and the clock, so they
// never run the same way twice.
var uncounted = []string{"example.com/dcled/internal/measure/quiet", "example.com/dcled/internal/clock"}

// Counting builds the worker with coverage counters, and reads the machine code of the real one.
func (p *Programs) Counting(ctx context.Context) (*Counting, error) {
	s := p.source
	packages, err := s.packages(ctx)
	if err != nil {
		return nil, err
	}
	var counted []string
	for i, pkg := range packages {
		if slices.Contains(uncounted, pkg.Path) {
			packages[i].Files = nil
		} else if pkg.Archive != "" {
			counted = append(counted, pkg.Path)
		}
	}
	c := &Counting{Path: filepath.Join(p.dir, "counting.exe"), source: s}
	if c.Code, err = samecode.Load(packages); err != nil {
		return nil, err
	}
	_, err = s.compile(ctx, "build", "-ldflags", strings.TrimSpace(s.linkerFlags()+" -s"),
		"-covermode=count", "-coverpkg", strings.Join(counted, ","), "-o", c.Path)
	if err != nil {
		return nil, err
	}
	c.covdata, err = s.runGo(ctx, "tool", "-n", "covdata") // which builds it, and prints its path
	return c, err
}

// Count returns the counts of one run of the worker. It calls work, which must run the worker to its end with
// env added to its environment. That tells the worker where to write its counters.
func (c *Counting) Count(ctx context.Context, work func(env []string) error) (samecode.Counts, error) {
	dir, err := os.MkdirTemp(filepath.Dir(c.Path), "counters")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := work([]string{"GOCOVERDIR=" + dir}); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, "profile")
	if _, err := run(ctx, dir, nil, c.covdata, "textfmt", "-i", dir, "-o", path); err != nil {
		return nil, err
	}
	profile, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer profile.Close()
	return c.Code.ReadCounts(profile)
}

// packages lists all the packages that go into the worker, compiled with the same flags as for it.
func (s *source) packages(ctx context.Context) (packages []samecode.Package, err error) {
	const fields = "ImportPath,Name,Dir,Standard,Module,GoFiles,CgoFiles,Export,BuildID,DefaultGODEBUG"
	text, err := s.compile(ctx, "list", "-deps", "-export", "-json="+fields)
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var listed struct {
			origin
			ImportPath, Name, Dir, Export, BuildID, DefaultGODEBUG string
			GoFiles, CgoFiles                                      []string
		}
		if err := decoder.Decode(&listed); errors.Is(err, io.EOF) {
			return packages, nil
		} else if err != nil {
			return nil, err
		}
		pkg := samecode.Package{Path: listed.ImportPath, Name: listed.Name, ID: listed.BuildID}
		if listed.isAtHand() {
			pkg.Archive = listed.Export
			for _, file := range slices.Concat(listed.GoFiles, listed.CgoFiles) {
				pkg.Files = append(pkg.Files, filepath.Join(listed.Dir, file))
			}
		}
		packages = append(packages, pkg)
		if listed.Name == "main" { // the linker puts these settings into the runtime
			packages = append(packages, samecode.Package{Path: "GODEBUG", ID: listed.DefaultGODEBUG})
		}
	}
}
