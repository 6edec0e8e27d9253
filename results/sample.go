package results

// A Unit says what a value counts.
type Unit string

// The units.
const (
	NsPerOp      Unit = "ns/op"
	AllocsPerOp  Unit = "allocs/op"
	ShareBytes   Unit = "share-B/input" // stored for one input, over all servers
	KeyBytes     Unit = "key-B"         // public keys that the servers store
	AnswerBytes  Unit = "answer-B"      // all servers' answers to one request
	ProgramBytes Unit = "program-B"     // the encoding of a new program, which each server gets
	RequestBytes Unit = "request-B"     // all that the servers get with a first request, added up
	KeptBytes    Unit = "kept-B"        // the part of the program that the client needs to decrypt, beside its key
	TableBytes   Unit = "table-B"       // the memory of the servers' tables for one batch
	P50          Unit = "p50-ns"
	P99          Unit = "p99-ns"
	Throughput   Unit = "req/s"
	WireBytes    Unit = "wire-B/req"
	Throttles    Unit = "throttles" // how often a container's CPU quota stopped it during a wait; absent without a quota
)

// The units that say how noisy the machine was. An operation is timed in short slices, and a
// slice is quiet if a probe shows that no other work slowed the core down. Files of the first release lack them.
const (
	// QuietSlices counts the quiet slices that ns/op comes from. If it is 0 there
	// were too few, and ns/op comes from the least busy ones.
	QuietSlices  Unit = "quiet-slices"
	AsRan        Unit = "ran-ns"      // the mean over all slices, quiet or not, at the actual clock speed
	QuietPercent Unit = "quiet-%"     // the share of that time which was quiet
	ProbeRatio   Unit = "probe-ratio" // what the run took for the probe's reading on a quiet core
	ClockMHz     Unit = "clock-MHz"   // the clock speed that ns/op is converted to
	GCNs         Unit = "gc-ns"       // the part of ns/op and ran-ns that pays for garbage collection
	// Pieces counts the pieces that a long call was cut into. Its ns/op is at the pace of the quiet ones.
	Pieces Unit = "pieces"
	// MixedPercent is the share of such a call's ns/op during which the core may have been busy all the
	// same. Without Pieces, it is that of a call which an earlier release stopped while the core was busy.
	MixedPercent Unit = "mixed-%"
	// Pair is a random number that the lines of several cells share if they took turns piece by piece.
	Pair Unit = "pair"
	// PowerNs is the time of one fixed power modulo 3072 bits, on the library of a term-by-term baseline.
	// It tells builds of GMP apart.
	PowerNs Unit = "power-ns"
)

// The units of a step.
const (
	Products  Unit = "products" // of field elements, in one call
	StepBytes Unit = "step-B"   // of the elements that one call reads and writes, at their encoded size
	ReadNs    Unit = "read-ns"  // the time that it takes just to read that many bytes, measured with each sample
)

// Values holds the numbers of one sample.
type Values map[Unit]float64

// A Sample is one measurement of a cell, and one line of the file.
type Sample struct {
	Key        Key
	Iterations int
	Values     Values
}
