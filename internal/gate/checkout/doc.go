// Package checkout builds the programs that the gate compares, from any commit of a git repository and from its
// working tree. It changes nothing in the repository.
//
// Each side is built as its user would build that commit, and two sides differ in nothing but the commit. Where
// that cannot be done, the build fails and names the cause.
//
//  1. [Open] finds the [Repository], whose methods look up commits (commits.go).
//  2. [Repository.NewBuilder] asks Go how it builds the working tree: with which flags and workspace, and with
//     which files that git ignores (settings.go).
//  3. [Builder.Build] extracts a commit (extract.go) into a "mirror", a temporary folder in which relative
//     paths lead where they would from the working tree (mirror.go). It checks that no tracked file of the
//     working tree gets into the build (source.go), and compiles it. The working tree itself is built where it
//     is.
//  4. [Programs.Link] links further "layouts": copies of the program with its functions in another order. The
//     order alone can change a time by several percent, so the gate tries many.
//  5. [Programs.Counting] builds a copy with coverage counters, for package samecode.
package checkout
