package tables_test

import (
	"context"
	"fmt"
	"strings"

	"example.com/dcled/tables"
)

func Example() {
	addresses, stop := startServers() // in real use, two of dcled serve --data
	defer stop()
	ctx, key := context.Background(), tables.NewKey()

	today := must(tables.New(key, tables.Servers{Addresses: addresses}))
	must(today.Upload(ctx, "rooms", strings.NewReader("width,length\n3,4\n2,5\n"), tables.Options{}))
	kept := key.Bytes() // or key.Write("my.key")

	later := must(tables.New(must(tables.ParseKey(kept)), tables.Servers{Addresses: addresses}))
	must(later.Append(ctx, "rooms", strings.NewReader("width,length\n2.5,3\n")))
	area, rows, err := later.Sum(ctx, "rooms", "width", "length")
	if err != nil {
		panic(err)
	}
	fmt.Println(area.FloatString(1), "square metres in", rows, "rooms")
	fmt.Println(must(later.List(ctx))[0].Columns, key)
	// Output:
	// 29.5 square metres in 3 rooms
	// [width length] dcled key (hidden)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
