package schemes

import (
	"crypto/rand"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes/poly"
)

// Labels is an immutable list of distinct labels. A label is any string of bytes.
type Labels struct {
	count int

	// Numbered labels are kept as a prefix and a range of numbers. Their strings are built only
	// when one is needed.
	numbered bool
	prefix   string
	first    int

	// unspent is true from FreshLabels until a client encrypts under them, and nil for other labels. It is a
	// pointer so that a copy of the struct is spent with them.
	unspent   *atomic.Bool
	unchecked bool // see UnsafeAllowReuse

	names, index sync.Once
	list         []string
	positions    map[string]int32 // built on first need: most programs use a whole batch in order
}

// NewLabels returns the given labels, refusing a repeated one.
func NewLabels(names ...string) (*Labels, error) {
	if err := checkCount(len(names)); err != nil {
		return nil, err
	}
	l := &Labels{count: len(names), list: slices.Clone(names)}
	for i, name := range l.list {
		if last, _ := l.Index(name); last != i {
			return nil, fmt.Errorf("%w %.80q at positions %d and %d", ErrRepeatedLabel, name, i, last)
		}
	}
	return l, nil
}

// ColumnLabels returns the labels of n rows of a column, from row first on: "age:0",
// "age:1" and so on. Columns with different names never share a label, whatever the names
// are, since the last colon always marks where the name ends.
//
// They are stored and sent as a range, unless the name is longer than 254 bytes.
func ColumnLabels(name string, first, n int) (*Labels, error) {
	if err := checkCount(n); err != nil {
		return nil, err
	}
	if first < 0 || first > math.MaxInt-n {
		return nil, fmt.Errorf("%w: %d rows from row %d on; rows run from 0 to %d", poly.ErrSize, n, first, math.MaxInt-1)
	}
	return newRange(name+":", first, n), nil
}

// FreshLabels returns n labels that nobody has used before, since their name is drawn at random. They
// serve for one call of Encrypt, by any client. Keep them beside the shares, as programs need them:
// [Labels.MarshalBinary] gives 45 bytes, however many there are.
func FreshLabels(n int) (*Labels, error) {
	l, err := ColumnLabels(freshMark+rand.Text()[:freshLetters], 0, n)
	if err != nil {
		return nil, err
	}
	return l.asFresh(), nil
}

// asFresh marks l, which nobody else has yet, as unspent.
func (l *Labels) asFresh() *Labels {
	l.unspent = new(atomic.Bool)
	l.unspent.Store(true)
	return l
}

// The name of fresh labels is a mark and 125 random bits. With its colon it fills two blocks of
// AES, which the PRF encrypts only once for all the labels.
const (
	freshMark    = "fresh-"
	freshLetters = 25
)

// looksFresh reports whether a label has the form of those from [FreshLabels].
func looksFresh(label string) bool {
	rest, marked := strings.CutPrefix(label, freshMark)
	if !marked {
		return false
	}
	after := strings.TrimLeft(rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567")
	return len(rest)-len(after) == freshLetters && strings.HasPrefix(after, ":")
}

// UnsafeAllowReuse returns the same labels with the check for reuse switched off: every client
// encrypts under them as often as it is asked to, and does not remember that it did.
//
// Two encryptions under one label and key give a server the difference of the messages, and let a
// wrong result pass verification. So this is for timing Encrypt on messages that are no secret.
func UnsafeAllowReuse(labels *Labels) *Labels {
	if labels == nil {
		return nil
	}
	same := labels.clone()
	same.unchecked = true
	return same
}

// clone returns the same labels, as if they had been decoded.
func (l *Labels) clone() *Labels {
	if l.numbered {
		return newRange(l.prefix, l.first, l.count)
	}
	return &Labels{count: l.count, list: l.list}
}

// newRange returns the prefix followed by first, first+1 and so on. The numbers must fit an int.
func newRange(prefix string, first, n int) *Labels {
	if len(prefix) > codec.MaxPrefix {
		return &Labels{count: n, list: writeOut(prefix, first, n)}
	}
	return &Labels{count: n, numbered: true, prefix: prefix, first: first}
}

func writeOut(prefix string, first, n int) []string {
	// All labels are substrings of one string, so that the garbage collector tracks one object
	// and not millions.
	var text []byte
	ends := make([]int, n)
	for i := range ends {
		text = append(text, prefix...)
		text = strconv.AppendInt(text, int64(first+i), 10)
		ends[i] = len(text)
	}
	all, start := string(text), 0
	names := make([]string, n)
	for i, end := range ends {
		names[i], start = all[start:end], end
	}
	return names
}

func checkCount(n int) error {
	if n < 1 || n > poly.MaxInputs {
		return fmt.Errorf("%w: %d labels; the number must be from 1 to %d", poly.ErrSize, n, poly.MaxInputs)
	}
	return nil
}

// Len returns the number of labels; nil has none.
func (l *Labels) Len() int {
	if l == nil {
		return 0
	}
	return l.count
}

// At returns label i. Like a slice, it panics if i is out of range.
func (l *Labels) At(i int) string { return l.all()[i] }

func (l *Labels) all() []string {
	if l.numbered {
		l.names.Do(func() { l.list = writeOut(l.prefix, l.first, l.count) })
	}
	return l.list
}

// Range reports whether l is stored as a range. If so, its labels are the prefix followed by first,
// first+1 and so on. The prefix of a column is its name and a colon.
func (l *Labels) Range() (prefix string, first int, ok bool) {
	if l == nil {
		return "", 0, false
	}
	return l.prefix, l.first, l.numbered
}

// Index returns the position of a label, and whether it is there.
func (l *Labels) Index(name string) (int, bool) {
	const few = 4 // up to this many labels, comparing is faster than hashing
	switch {
	case l == nil:
		return 0, false
	case l.numbered:
		return l.numberedIndex(name)
	case l.count <= few:
		for i, own := range slices.Backward(l.list) { // NewLabels relies on finding the last duplicate
			if own == name {
				return i, true
			}
		}
		return 0, false
	}
	l.index.Do(func() {
		l.positions = make(map[string]int32, l.count)
		for i, name := range l.list {
			l.positions[name] = int32(i)
		}
	})
	i, ok := l.positions[name]
	return int(i), ok
}

func (l *Labels) numberedIndex(name string) (int, bool) {
	digits, ok := strings.CutPrefix(name, l.prefix)
	if !ok || digits == "" || digits[0] < '1' && digits != "0" { // no sign and no leading zero
		return 0, false
	}
	number, err := strconv.Atoi(digits)
	if err != nil || number < l.first || number-l.first >= l.count {
		return 0, false
	}
	return number - l.first, true
}

// Equal reports whether l and other have the same labels in the same order.
func (l *Labels) Equal(other *Labels) bool { return l == other || l.sameAs(other) }

func (l *Labels) sameAs(other *Labels) bool {
	switch {
	case l == nil || other == nil || l.count != other.count:
		return false
	case l.numbered && other.numbered && l.prefix == other.prefix:
		return l.first == other.first
	case l.numbered && other.numbered && l.prefix+strconv.Itoa(l.first) != other.prefix+strconv.Itoa(other.first):
		return false // the first labels differ, so no list has to be built
	}
	return slices.Equal(l.all(), other.all())
}
