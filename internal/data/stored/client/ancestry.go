package client

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
)

// A version number says nothing about servers that were used apart: they may hold two branches of a table,
// or two tables of one name. So a repair overwrites a copy only if the latest version descends from it.
//
// Each upload ends with a segment whose ID is random, and the start of that ID is the mark of its version. A
// version descends from those whose marks are among its segments, or among those that it has replaced.

const markSize = 8

// maxReplaced bounds the marks that a manifest keeps. A repair refuses a copy that is older than those.
const maxReplaced = 4096

// An ancestry is what a manifest knows of the versions before it. An older dcled drops it with its next change.
type ancestry struct {
	Replaced  []byte `json:",omitempty"`        // the marks of the segments that repairs and deletions have removed
	Revisions int    `json:"Repairs,omitempty"` // of this version, by repairs and by its confirmation
	Mark      []byte `json:",omitempty"`        // of this version, if it is a deletion or a repair has removed its segment
}

// mark returns nil for a deletion by an older dcled.
func (m *manifest) mark() []byte {
	if m.Mark != nil || m.Deleted {
		return m.Mark
	}
	return m.Segments[len(m.Segments)-1].ID[:markSize]
}

// marks returns those of m and of all versions that it descends from.
func (m *manifest) marks() []byte {
	marks := slices.Clone(m.Replaced)
	for _, s := range m.Segments {
		marks = append(marks, s.ID[:markSize]...)
	}
	return marks
}

func (m *manifest) descendsFrom(other *manifest) bool {
	for mark := range slices.Chunk(m.marks(), markSize) {
		if bytes.Equal(mark, other.mark()) {
			return true
		}
	}
	return false
}

// replacing returns the ancestry of a version that has none of m's segments.
func (m *manifest) replacing() ancestry {
	marks := m.marks()
	return ancestry{Replaced: marks[max(0, len(marks)-maxReplaced*markSize):]}
}

// repaired returns the ancestry of m once it is stored anew.
func (m *manifest) repaired() ancestry {
	a := m.replacing()
	a.Revisions = m.Revisions + 1
	a.Mark = m.mark()
	return a
}

func (m *manifest) isNewerThan(other *manifest) bool {
	return other == nil || cmp.Or(m.Version-other.Version, m.Revisions-other.Revisions) > 0
}

// advance makes m the version after the latest.
func (st *state) advance(m *manifest) {
	m.Version = 1
	if st.latest != nil {
		m.Version += st.latest.Version
		m.ancestry = ancestry{Replaced: slices.Concat(st.latest.Replaced, st.latest.Mark)}
	}
}

// checkRivals refuses to go by the latest version if a server holds rows that it may lack, or a
// deletion that it would undo.
func (st *state) checkRivals() error {
	for j, m := range st.manifests {
		matters := m.exists() || m != nil && st.latest.exists() && j < st.involved()
		if matters && !st.lags(j) && !st.latest.descendsFrom(m) {
			return fmt.Errorf("the servers hold copies of %s that do not follow from each other: server %d has %s, and %v has %s. Check the addresses. "+
				"If they are right, only you can tell which copy to keep: see each with dcled download while the other servers are stopped. "+
				"Then start the server with the wrong one on an empty folder and run dcled repair, or run dcled delete --force",
				st.title(), j+1, m.describe(), st.holder, st.latest.describe())
		}
	}
	return nil
}
