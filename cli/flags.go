package cli

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// relaxFlags lets the flags of every command be typed as people expect: a name of
// one letter with one dash, and a list with spaces around its commas.
func relaxFlags(k *kong.Kong) error {
	return kong.Visit(k.Model, func(node kong.Visitable, next kong.Next) error {
		if flag, ok := node.(*kong.Flag); ok {
			if len(flag.Name) == 1 {
				flag.Short = rune(flag.Name[0])
			}
			if flag.IsSlice() && flag.Tag.Sep == ',' {
				flag.Mapper = trimmedList{flag.Mapper}
			}
		}
		return next(nil)
	})
}

// A trimmedList takes the spaces off the items of a list before it is decoded.
type trimmedList struct{ list kong.Mapper }

func (l trimmedList) Decode(ctx *kong.DecodeContext, target reflect.Value) error {
	// A blank value is not trimmed, since an empty one would look like a flag that was not given.
	if text, ok := ctx.Scan.Peek().Value.(string); ok && strings.TrimSpace(text) != "" {
		items := kong.SplitEscaped(strings.TrimSpace(text), ',')
		for i, item := range items {
			items[i] = strings.TrimSpace(item)
		}
		token := ctx.Scan.Pop()
		if trimmed := kong.JoinEscaped(items, ','); strings.ContainsAny(text, " \t\n") {
			token.Value = trimmed
		}
		ctx.Scan.PushToken(token)
	}
	return l.list.Decode(ctx, target)
}

// A percent is the value of a flag that may end in a percent sign.
type percent float64

func (p *percent) UnmarshalText(text []byte) error {
	number := strings.TrimSuffix(strings.TrimSpace(string(text)), "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil {
		return fmt.Errorf("expected a percentage, such as 5 or 5%%, but got %.40q", text)
	}
	*p = percent(value)
	return nil
}

// A flagError is about the value of a flag, so its message points to the command's help. An error
// that starts with "--" is treated the same way without being wrapped.
type flagError struct{ error }

func (e flagError) Unwrap() error { return e.error }
