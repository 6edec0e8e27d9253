package experiment

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// A value is any part of a TOML document. Unlike what toml.Unmarshal returns, it
// knows its line, so that a wrong name can be pointed at as well as a wrong type.
type value struct {
	key   string // the key that it is stored under; the items of a list have the list's key
	line  int
	kind  unstable.Kind // Table for every way of writing a table, and Array for a list
	text  string        // of a string, number or boolean
	items []*value      // of a table or a list
}

// A lineError is an error at one line of the file.
type lineError struct {
	line int
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("%d: %v", e.line, e.err) }

func (v *value) errorf(format string, args ...any) error {
	return &lineError{v.line, fmt.Errorf(format, args...)}
}

// find returns a table's value for a key, or nil.
func (v *value) find(key string) *value {
	if i := slices.IndexFunc(v.items, func(item *value) bool { return item.key == key }); i >= 0 {
		return v.items[i]
	}
	return nil
}

// parseTree returns the document's top table.
func parseTree(text []byte) (*value, error) {
	// The decoder finds what the parser lets through, such as a key that is set twice.
	var whole map[string]any
	if err := toml.Unmarshal(text, &whole); err != nil {
		return nil, syntaxError(text, err)
	}
	root := &value{line: 1, kind: unstable.Table}
	p := &treeParser{}
	current := root
	for p.Reset(text); p.NextExpression(); {
		switch node := p.Expression(); node.Kind {
		case unstable.KeyValue:
			p.fill(p.descend(current, node), node.Value())
		case unstable.Table:
			current = p.descend(root, node)
		case unstable.ArrayTable:
			list := p.descend(root, node)
			current = &value{key: list.key, line: p.line, kind: unstable.Table}
			list.kind = unstable.Array
			list.items = append(list.items, current)
		}
	}
	return root, p.Error()
}

type treeParser struct {
	unstable.Parser
	line, offset int // of the last node seen
}

// advance updates the present line to that of a node. The parser gives a list no position, so a list stays on
// the line of its key.
func (p *treeParser) advance(node *unstable.Node) {
	if to := int(node.Raw.Offset); to >= p.offset {
		p.line = max(p.line, 1) + bytes.Count(p.Data()[p.offset:to], []byte("\n"))
		p.offset = to
	}
}

// descend follows a node's dotted key, such as a.b.c, from the table v. It makes any values on the way that are
// missing, and returns the last.
func (p *treeParser) descend(v *value, node *unstable.Node) *value {
	for parts := node.Key(); parts.Next(); {
		if v.kind == unstable.Array { // [[a.b]] continues the last [[a]]
			v = v.items[len(v.items)-1]
		}
		p.advance(parts.Node())
		key := string(parts.Node().Data)
		if v.find(key) == nil {
			v.items = append(v.items, &value{key: key, line: p.line, kind: unstable.Table})
		}
		v = v.find(key)
	}
	return v
}

func (p *treeParser) fill(v *value, node *unstable.Node) {
	v.kind = node.Kind
	v.text = string(node.Data)
	for children := node.Children(); children.Next(); {
		if child := children.Node(); node.Kind == unstable.Array {
			p.advance(child)
			v.items = append(v.items, &value{key: v.key, line: p.line})
			p.fill(v.items[len(v.items)-1], child)
		} else {
			p.fill(p.descend(v, child), child.Value())
		}
	}
	if v.kind == unstable.InlineTable {
		v.kind = unstable.Table
	}
}
