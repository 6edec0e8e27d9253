package checkout

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Options say what to build.
type Options struct {
	// Package is the folder of a main package. "" means the present folder if it is one, and otherwise
	// cmd/dcled of its module.
	Package string
	// Tags replace those in GOFLAGS, as on Go's command line. If it is nil, DefaultTags are added to them.
	Tags        *string
	DefaultTags string
	// Prepare is a shell command that makes the files which git ignores, in each commit.
	Prepare string
	// Layouts is the number of programs for each commit, each with its functions in another order. 0 means 1.
	Layouts int
}

// A Builder builds one main package at any commit, with the settings that Go has for the working tree.
type Builder struct {
	*Repository
	survey
	Package   string // its folder, from the root of the repository
	Tags      string
	Prepare   string
	GoVersion string

	// layouts is the number of orders of the functions, and firstSeed the seed of the first order. It is new in
	// each run. Otherwise a lucky or unlucky order would come back whenever the same two commits are compared.
	layouts, firstSeed int

	flags           map[string]string // GOFLAGS and those of cgo
	workspace       string            // the working tree's go.work, or ""
	chosenWorkspace string            // the user's setting of GOWORK

	// These two list what git does not track. shared has the folders that are modules of their own, which all
	// sides use as they are. generated has the other files that go into the working tree's build.
	shared, generated []string
}

// NewBuilder asks Go how it builds the working tree.
func (r *Repository) NewBuilder(ctx context.Context, o Options) (*Builder, error) {
	b := &Builder{Repository: r, Prepare: o.Prepare, layouts: max(o.Layouts, 1), firstSeed: 1 + rand.IntN(1<<30)}
	var err error
	if b.flags, err = goEnv(ctx, r.dir, "GOFLAGS", "CGO_CFLAGS", "CGO_CPPFLAGS", "CGO_CXXFLAGS", "CGO_LDFLAGS"); err != nil {
		return nil, fmt.Errorf("the gate needs Go to build both sides: %w", err)
	}
	if goFlag(b.flags["GOFLAGS"], "overlay") != "" {
		return nil, errors.New("GOFLAGS has -overlay, which would replace files of the working tree alone; leave it out")
	}
	tags := splitTags(goFlag(b.flags["GOFLAGS"], "tags") + "," + o.DefaultTags)
	if o.Tags != nil {
		tags = splitTags(*o.Tags)
	}
	b.Tags = strings.Join(tags, ",")
	if b.Package, err = b.findPackage(ctx, o.Package); err != nil {
		return nil, err
	}
	if err := b.findWorkspace(ctx); err != nil {
		return nil, err
	}
	if b.survey, err = r.survey(ctx); err != nil {
		return nil, err
	}
	b.addUntrackedWorkspace(ctx)
	return b, b.sortInputs(ctx)
}

// Settings returns a text with all that shapes a build apart from the commit, the package and the tags. It is
// "" if nothing does.
func (b *Builder) Settings() string {
	workspace := ""
	if relative, inside := b.within(b.workspace); b.workspace != "" && (!inside || b.isOutsideGit(relative)) {
		content, _ := os.ReadFile(b.workspace) // Go has just read it
		workspace = string(content)
	}
	return strings.TrimSpace(strings.Join([]string{b.flags["GOFLAGS"], b.chosenWorkspace, workspace, b.Prepare}, "\n"))
}

func goEnv(ctx context.Context, dir string, names ...string) (values map[string]string, err error) {
	text, err := run(ctx, dir, nil, "go", append([]string{"env", "-json"}, names...)...)
	if err != nil {
		return nil, err
	}
	return values, json.Unmarshal([]byte(text), &values)
}

// goFlagField matches one flag in GOFLAGS, which may be in quotes as a whole.
var goFlagField = regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`)

// goFlag returns the last value that GOFLAGS gives a flag.
func goFlag(goflags, name string) (value string) {
	for _, match := range goFlagField.FindAllStringSubmatch(goflags, -1) {
		flag := strings.TrimLeft(cmp.Or(match[1:]...), "-")
		if given, ok := strings.CutPrefix(flag, name+"="); ok {
			value = given
		}
	}
	return value
}

func splitTags(list string) []string {
	tags := strings.FieldsFunc(list, func(c rune) bool { return c == ',' || c == ' ' })
	slices.Sort(tags)
	return slices.Compact(tags)
}

// linkerFlags returns the -ldflags in the user's GOFLAGS. We must repeat them, because our own -ldflags would
// replace them.
func (b *Builder) linkerFlags() string {
	flags := goFlag(b.flags["GOFLAGS"], "ldflags")
	if !strings.HasPrefix(flags, "-") { // it starts with a pattern of packages
		_, flags, _ = strings.Cut(flags, "=")
	}
	return flags
}

func (b *Builder) findPackage(ctx context.Context, name string) (string, error) {
	candidates := []string{name}
	if name == "" {
		env, err := goEnv(ctx, b.dir, "GOMOD")
		if err != nil {
			return "", err
		}
		candidates = []string{"."}
		if usual := filepath.Join(filepath.Dir(env["GOMOD"]), "cmd", "dcled"); exists(usual) {
			candidates = append(candidates, usual)
		}
	}
	const advice = "name the main package that calls cli.Main, as in --package ./cmd/mine"
	var problem error
	for _, candidate := range candidates {
		found, err := run(ctx, b.dir, nil, "go", "list", "-find", "-tags", b.Tags, "-f", "{{.Name}} {{.Dir}}", "--", candidate)
		dir, isMain := strings.CutPrefix(found, "main ")
		relative, inside := b.within(dir)
		switch {
		case err != nil:
			problem = fmt.Errorf("finding the package %.80q: %w\nIf that is the wrong package, %s", candidate, err, advice)
		case !isMain || !inside || strings.Contains(found, "\n"):
			problem = fmt.Errorf("%.80q is not one main package in this repository; %s", candidate, advice)
		default:
			return relative, nil
		}
	}
	return "", problem
}

func (b *Builder) findWorkspace(ctx context.Context) error {
	env, err := goEnv(ctx, filepath.Join(b.root, b.Package), "GOWORK", "GOVERSION")
	if err != nil {
		return err
	}
	b.GoVersion = env["GOVERSION"]
	// At the top of the file system Go finds no go.work by itself, so there it reports only what the user has
	// set.
	chosen, err := goEnv(ctx, filepath.VolumeName(b.root)+string(filepath.Separator), "GOWORK")
	b.chosenWorkspace = chosen["GOWORK"]
	if file := env["GOWORK"]; file != "" && file != "off" {
		b.workspace = filepath.Join(resolved(filepath.Dir(file)), filepath.Base(file))
	}
	return err
}

// addUntrackedWorkspace makes a go.work that was never added count as one that git ignores.
func (b *Builder) addUntrackedWorkspace(ctx context.Context) {
	relative, inside := b.within(b.workspace)
	if b.workspace == "" || !inside || b.isOutsideGit(relative) {
		return
	}
	tracked, err := run(ctx, filepath.Dir(b.workspace), nil, "git", "ls-files", "--", filepath.Base(b.workspace))
	if err == nil && tracked == "" {
		b.outsideGit = append(b.outsideGit, relative, relative+".sum")
	}
}

func (b *Builder) isOutsideGit(relative string) bool {
	_, ok := b.holding(relative)
	return ok
}

// sortInputs finds out what the working tree's build takes from outside git.
func (b *Builder) sortInputs(ctx context.Context) error {
	tree := &source{Builder: b, tree: b.root, dir: filepath.Join(b.root, b.Package)}
	inputs, err := tree.inputs(ctx)
	if err != nil {
		return err
	}
	for _, entry := range b.outsideGit {
		if exists(filepath.Join(b.root, entry, "go.mod")) {
			b.shared = append(b.shared, entry)
		}
	}
	for _, in := range inputs {
		file, inside := below(b.root, in.file)
		entry, outsideGit := b.holding(file)
		if !inside || !outsideGit {
			continue
		}
		module, _ := below(b.root, in.module)
		isOwnModule := in.module != "" && b.isOutsideGit(module)
		switch {
		case isOwnModule && !slices.Contains(b.shared, entry):
			b.shared = append(b.shared, entry)
		case !isOwnModule:
			b.generated = append(b.generated, file)
		}
	}
	return nil
}

// An input is a file that goes into a build.
type input struct {
	file   string
	module string // the folder of its module; "" in a vendor folder
}

// inputs lists the files that go into the build. It leaves out the standard library and the modules that Go
// downloads, which never change.
func (s *source) inputs(ctx context.Context) (inputs []input, err error) {
	const fields = "Dir,Standard,Name,Module,GoFiles,CgoFiles,CFiles,CXXFiles,HFiles,SFiles,SysoFiles,EmbedFiles," +
		"CgoCFLAGS,CgoCPPFLAGS,CgoCXXFLAGS,CgoLDFLAGS"
	text, err := s.runGo(ctx, "list", "-e", "-deps", "-tags", s.Tags, "-json="+fields, ".")
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var p struct {
			origin
			Dir, Name                                                                  string
			GoFiles, CgoFiles, CFiles, CXXFiles, HFiles, SFiles, SysoFiles, EmbedFiles []string
			CgoCFLAGS, CgoCPPFLAGS, CgoCXXFLAGS, CgoLDFLAGS                            []string
		}
		if err := decoder.Decode(&p); errors.Is(err, io.EOF) {
			return inputs, nil
		} else if err != nil {
			return nil, err
		}
		if !p.isAtHand() {
			continue
		}
		files := slices.Concat(p.GoFiles, p.CgoFiles, p.CFiles, p.CXXFiles, p.HFiles, p.SFiles, p.SysoFiles, p.EmbedFiles)
		if p.Name == "main" && exists(filepath.Join(p.Dir, "default.pgo")) {
			files = append(files, "default.pgo")
		}
		for _, file := range files {
			inputs = append(inputs, input{filepath.Join(p.Dir, file), p.Module.Dir})
		}
		// Go does not list what the C compiler reads, so the folders that its flags name stand for that.
		for _, flag := range slices.Concat(p.CgoCFLAGS, p.CgoCPPFLAGS, p.CgoCXXFLAGS, p.CgoLDFLAGS) {
			if path := strings.TrimPrefix(strings.TrimPrefix(flag, "-I"), "-L"); filepath.IsAbs(path) {
				inputs = append(inputs, input{filepath.Clean(path), p.Module.Dir})
			}
		}
	}
}

// An origin says where a package comes from, as go list gives it.
type origin struct {
	Standard bool
	Module   struct {
		Dir, Version string
		Replace      *struct{ Version string }
	}
}

// isAtHand reports whether the package is built from a folder that can be edited, and not from Go's own or its cache of modules.
func (o origin) isAtHand() bool {
	version := o.Module.Version
	if o.Module.Replace != nil {
		version = o.Module.Replace.Version
	}
	return !o.Standard && (version == "" || o.Module.Dir == "")
}
