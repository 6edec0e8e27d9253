// Package labelrun reads labels as runs of consecutive numbers, such as "age:0" to "age:999". A
// range and the list of the same labels give the same runs, and a range takes no time for each label.
package labelrun

import (
	"iter"
	"strconv"
	"strings"
)

// Labels is what this package needs of a schemes.Labels, whose package imports this one.
type Labels interface {
	Len() int
	At(i int) string
	Range() (prefix string, first int, ok bool)
}

// A Run is Count labels: Head followed by First, First+1 and so on.
type Run struct {
	Head         string
	First, Count int64
}

// NoNumber is the First of a run whose one label is just its Head.
const NoNumber = -1

// Label returns the label of the run that has the given number.
func (r Run) Label(number int64) string {
	if number == NoNumber {
		return r.Head
	}
	return r.Head + strconv.FormatInt(number, 10)
}

// Whole returns the one run of a range. It fails for a list, and also if the prefix ends in a
// digit, which would be part of the number.
func Whole(l Labels) (_ Run, ok bool) {
	prefix, first, isRange := l.Range()
	return Run{prefix, int64(first), int64(l.Len())}, isRange && withoutDigits(prefix) == prefix
}

// All yields the labels in order, in runs that are as long as they can be.
func All(l Labels) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		if whole, ok := Whole(l); ok {
			yield(whole)
			return
		}
		for i := 0; i < l.Len(); {
			run := runOf(l.At(i))
			for i++; i < l.Len() && run.First != NoNumber; i++ {
				if runOf(l.At(i)) != (Run{run.Head, run.First + run.Count, 1}) {
					break
				}
				run.Count++
			}
			if !yield(run) {
				return
			}
		}
	}
}

// runOf cuts the number off the end of a label. Leading zeros stay in the head, so that "x07" is not "x7".
func runOf(label string) Run {
	start := len(withoutDigits(label))
	if start == len(label) {
		return Run{label, NoNumber, 1}
	}
	for start < len(label)-1 && label[start] == '0' {
		start++
	}
	number, err := strconv.ParseInt(label[start:], 10, 64)
	if err != nil { // it is too large
		return Run{label, NoNumber, 1}
	}
	return Run{label[:start], number, 1}
}

func withoutDigits(label string) string {
	return strings.TrimRightFunc(label, func(r rune) bool { return '0' <= r && r <= '9' })
}
