package plain_test

import (
	"fmt"

	"example.com/dcled/baseline/plain"
	"example.com/dcled/field/u128"
)

// It is used like any other scheme; see the example of package dcled.
func ExampleNew() {
	info := plain.New(u128.New()).Info()
	fmt.Println(info.Servers, "server,", info.Assumption)
	// Output: 1 server, no privacy
}
