package checkout

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"golang.org/x/sync/errgroup"
)

// Programs are the executables of one commit. They differ only in their layout, that is, in the order in which
// the linker has put their functions.
type Programs struct {
	Paths []string // one for each layout; only the first exists until [Programs.Link] is called
	Note  string   // a note for the user, if they could not be built quite as was asked

	// These say what was built.
	Submodules []Submodule
	Workspace  string // "" for none
	GoVersion  string
	Sum        [sha256.Size]byte // the hash of the first layout; with one Builder, equal sources give equal hashes

	source *source
	dir    string
	linked int // the number of layouts that exist so far
}

// Build builds a commit or the working tree. It writes only to dir, which must be empty.
func (b *Builder) Build(ctx context.Context, c Commit, dir string) (*Programs, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	dir = resolved(dir)
	s := &source{Builder: b, tree: b.root, dir: filepath.Join(b.root, b.Package), env: []string{"GOTMPDIR=" + dir, "TMPDIR=" + dir}}
	p := &Programs{Submodules: b.survey.submodules, source: s, dir: dir}
	if err := p.build(ctx, c); err != nil {
		return nil, fmt.Errorf("building %v: %w%s", c, err, p.submoduleAdvice())
	}
	return p, nil
}

func (p *Programs) build(ctx context.Context, c Commit) error {
	s := p.source
	if c.Hash != "" {
		s.mirror = mirror(filepath.Join(p.dir, "mirror"))
		if err := s.lay(ctx, c, p); err != nil {
			return err
		}
		if err := s.checkInputs(ctx, p); err != nil {
			return err
		}
	}
	if err := s.watchHeaders(ctx); err != nil {
		return err
	}
	p.Paths = make([]string, s.layouts)
	if err := p.Link(ctx, 1); err != nil { // this one compiles the packages for all
		return err
	}
	program, err := os.ReadFile(p.Paths[0])
	if err != nil {
		return err
	}
	p.Sum = sha256.Sum256(program)
	return p.describeGo(ctx)
}

// Link makes sure that the first count layouts exist, or all of them if there are fewer. Layouts are linked on
// demand because each takes a second or two, and most checks need only a few.
func (p *Programs) Link(ctx context.Context, count int) error {
	count = min(count, len(p.Paths))
	var all errgroup.Group
	all.SetLimit(parallelLinks(runtime.GOMAXPROCS(0), memlimit.FromSystem, memlimit.FromCgroup))
	for layout := p.linked; layout < count; layout++ {
		all.Go(func() error { return p.link(ctx, layout) })
	}
	if err := all.Wait(); err != nil {
		return err
	}
	p.linked = max(p.linked, count)
	return nil
}

// memoryPerLink is a generous allowance for one linker and the go command that runs it.
const memoryPerLink = 1 << 30

// parallelLinks returns how many links fit the cores and every known limit on memory.
func parallelLinks(cores int, limits ...memlimit.Provider) int {
	links := cores
	for _, limit := range limits {
		if size, err := limit(); err == nil {
			links = min(links, int(min(size/memoryPerLink, uint64(cores))))
		}
	}
	return max(links, 1)
}

// link makes a program whose functions have an order of their own. Where a loop happens to lie can
// change its time by several percent.
func (p *Programs) link(ctx context.Context, layout int) error {
	s := p.source
	p.Paths[layout] = filepath.Join(p.dir, fmt.Sprintf("worker%04d.exe", layout))
	// Paths, version stamps and the build's ID would make programs differ whose code does not.
	// The ID must not be empty: the linker makes a UUID of it, and macOS starts no program without one.
	flags := fmt.Sprintf("%s -s -buildid=gate -randlayout=%d", s.linkerFlags(), s.firstSeed+layout)
	_, err := s.compile(ctx, "build", "-ldflags", strings.TrimSpace(flags), "-o", p.Paths[layout])
	return err
}

func (p *Programs) describeGo(ctx context.Context) error {
	s := p.source
	text, err := s.runGo(ctx, "env", "GOVERSION", "GOWORK")
	version, workspace, _ := strings.Cut(text, "\n")
	p.GoVersion = strings.TrimSpace(version)
	if workspace == "" || workspace == "off" {
		return err
	}
	// The report may be published, so it has no absolute path.
	relative, relErr := filepath.Rel(s.tree, filepath.Join(resolved(filepath.Dir(workspace)), filepath.Base(workspace)))
	p.Workspace = filepath.ToSlash(relative)
	if !filepath.IsLocal(relative) || s.isOutsideGit(relative) {
		p.Workspace += " (not in git)"
	}
	return cmp.Or(err, relErr)
}

// Tags returns the build tags.
func (p *Programs) Tags() string { return p.source.Tags }

func (p *Programs) submoduleAdvice() (advice string) {
	for _, s := range p.Submodules {
		if s.Absent {
			advice += fmt.Sprintf("\nThis clone lacks %v of the submodule %s. To get it, run: git submodule update --init --recursive, and then git -C %[2]q fetch origin %[3]s",
				s.Commit, s.Path, s.Commit.Hash)
		}
	}
	return advice
}
