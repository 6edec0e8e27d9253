package schemes

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

	"example.com/dcled/schemes/poly"
)

// Labels is an immutable list of distinct labels. A label is any string of bytes.
type Labels struct {
	names []string

	once  sync.Once
	index map[string]int32 // built on first need: most programs use a whole batch in order
}

// NewLabels returns the given labels, refusing a repeated one.
func NewLabels(names ...string) (*Labels, error) {
	if err := checkCount(len(names)); err != nil {
		return nil, err
	}
	l := &Labels{names: slices.Clone(names)}
	for i, name := range l.names {
		if last, _ := l.Index(name); last != i {
			return nil, fmt.Errorf("%w %.80q at positions %d and %d", ErrRepeatedLabel, name, i, last)
		}
	}
	return l, nil
}

// NumberedLabels returns n labels: the prefix followed by first, first+1 and so on.
func NumberedLabels(prefix string, first, n int) (*Labels, error) {
	if err := checkCount(n); err != nil {
		return nil, err
	}
	// One string backs all of them, which spares the collector a million objects.
	var text []byte
	ends := make([]int, n)
	for i := range ends {
		text = strconv.AppendInt(append(text, prefix...), int64(first+i), 10)
		ends[i] = len(text)
	}
	all, start := string(text), 0
	names := make([]string, n)
	for i, end := range ends {
		names[i], start = all[start:end], end
	}
	return &Labels{names: names}, nil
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
	return len(l.names)
}

// At returns label i. Like a slice, it panics if i is out of range.
func (l *Labels) At(i int) string { return l.names[i] }

// Index returns the position of a label, and whether it is there.
func (l *Labels) Index(name string) (int, bool) {
	if l == nil {
		return 0, false
	}
	l.once.Do(func() {
		l.index = make(map[string]int32, len(l.names))
		for i, name := range l.names {
			l.index[name] = int32(i)
		}
	})
	i, ok := l.index[name]
	return int(i), ok
}

// Equal reports whether both have the same labels in the same order.
func (l *Labels) Equal(other *Labels) bool {
	return l == other || l != nil && other != nil && slices.Equal(l.names, other.names)
}
