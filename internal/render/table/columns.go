package table

import (
	"strconv"
)

// Whole returns the entry for a whole number.
func Whole(n int) Entry { return Plain(strconv.Itoa(n)) }

// NumberLabel is a leading column of numbers.
func NumberLabel(name string) Column { return Column{Name: name, Label: true} }

// AddGroup appends rows under a label that only the first of them shows.
func AddGroup(t *Table, label string, rows [][]Entry) {
	for i, row := range rows {
		t.Rows = append(t.Rows, Row{Entries: append([]Entry{Plain(label)}, row...), Break: i == 0})
		label = ""
	}
}

// Named heads ungrouped columns of numbers.
func Named(names ...string) []Column {
	var list []Column
	for _, name := range names {
		list = append(list, Column{Name: name})
	}
	return list
}

// Parenthesized puts a text in parentheses, unless it is empty.
func Parenthesized(s string) string {
	if s == "" {
		return ""
	}
	return "(" + s + ")"
}
