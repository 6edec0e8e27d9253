package results

// A Unit says what a value counts.
type Unit string

// The units.
const (
	NsPerOp     Unit = "ns/op"
	AllocsPerOp Unit = "allocs/op"
	ShareBytes  Unit = "share-B/input" // stored for one input, over all servers
	KeyBytes    Unit = "key-B"         // public keys that the servers store
	AnswerBytes Unit = "answer-B"      // all servers' answers to one request
	P50         Unit = "p50-ns"
	P99         Unit = "p99-ns"
	Throughput  Unit = "req/s"
	WireBytes   Unit = "wire-B/req"
)

// Values holds the figures of one sample.
type Values map[Unit]float64

// A Sample is one measurement of a cell, and one line of the file.
type Sample struct {
	Key        Key
	Iterations int
	Values     Values
}
