package schemes

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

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
	return NumberedLabels(name+":", first, n)
}

// NumberedLabels returns n labels: the prefix followed by first, first+1 and so on.
// They are stored and sent as a range, unless first is negative or the prefix is
// longer than 255 bytes.
//
// Warning: different prefixes can give the same label. Number 10 of "q1" and number 0 of
// "q11" are both "q110", and a label that is used twice under a key breaks privacy and
// verification. Use [ColumnLabels], unless you must match labels that exist already.
func NumberedLabels(prefix string, first, n int) (*Labels, error) {
	if err := checkCount(n); err != nil {
		return nil, err
	}
	if first < 0 || first > math.MaxInt-n || len(prefix) > codec.MaxPrefix {
		return &Labels{count: n, list: writeOut(prefix, first, n)}, nil
	}
	return &Labels{count: n, numbered: true, prefix: prefix, first: first}, nil
}

func writeOut(prefix string, first, n int) []string {
	// All labels are substrings of one string, so that the garbage collector tracks one object
	// and not millions.
	var text []byte
	ends := make([]int, n)
	for i := range ends {
		if text = append(text, prefix...); first < 0 {
			text = strconv.AppendInt(text, int64(first+i), 10)
		} else { // the number may pass the largest int
			text = strconv.AppendUint(text, uint64(first)+uint64(i), 10)
		}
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

// Range reports whether l is stored as a range, and if so returns the prefix and first number
// with which [NumberedLabels] gives l. The prefix of a column is its name and a colon.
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
