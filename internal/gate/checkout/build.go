package checkout

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Programs makes the workers of one commit, which differ only in their layout.
type Programs struct {
	Args []string // that make each a worker
	Note string   // for the user, if they are not built quite as was asked

	// These say what was built.
	Submodules []Submodule
	Workspace  string // "" for none
	GoVersion  string
	Sum        [sha256.Size]byte // of layout 0; equal sources give equal programs

	source *source
	dir    string
}

// Build builds layout 0 of a commit or the working tree. It writes only to dir, which must be empty and
// must stay until the last call of [Programs.Link].
func (b *Builder) Build(ctx context.Context, c Commit, dir string) (*Programs, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	dir = resolved(dir)
	s := &source{Builder: b, tree: b.root, dir: filepath.Join(b.root, b.Package), env: []string{"GOTMPDIR=" + dir, "TMPDIR=" + dir}}
	p := &Programs{Args: []string{"gate", "worker"}, Submodules: b.survey.submodules, source: s, dir: dir}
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
	path, err := p.Link(ctx, 0)
	if err != nil {
		return err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	p.Sum = sha256.Sum256(program)
	return p.describeGo(ctx)
}

// Link returns the path of a program whose functions have the order with that number. Where a loop
// happens to lie can change its time by several percent.
func (p *Programs) Link(ctx context.Context, layout int) (path string, err error) {
	path = filepath.Join(p.dir, fmt.Sprintf("worker%04d.exe", layout))
	if exists(path) {
		return path, nil
	}
	// Paths, version stamps and the build's ID would make programs differ whose code does not.
	flags := fmt.Sprintf("%s -w -buildid= -randlayout=%d", p.source.linkerFlags(), layout+1)
	_, err = p.source.runGo(ctx, "build", "-trimpath", "-buildvcs=false", "-tags", p.source.Tags, "-ldflags", strings.TrimSpace(flags), "-o", path, ".")
	return path, err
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
