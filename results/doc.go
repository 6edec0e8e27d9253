// Package results reads bench.txt, the file between measuring and
// reporting. Tables, plots and verdicts are pure functions of that file.
//
// The file is in Go's benchmark format, so stock benchstat reads it: a
// [Header] of configuration lines, without timestamps, then one line for each
// [Sample]. A cell is one thing measured, such as one operation of one scheme
// at one size. Each of its samples is named by its [Key]:
//
//	Benchmark<Op>/scheme=S/backend=B/n=N
//
// followed, in this order and only where they apply, by /terms=K, /degree=D
// (omitted for 2), /bits=B (omitted for 3072), /threads=T (omitted for 1), /bignum=L, /t=T, /workers=W,
// /transport=grpc (omitted for local), /rate=R, /program=new (omitted for a prepared
// program), others such as /prime=P (in decimal, and omitted for the back end's own), and /estimated=true.
//
// The back end of dced-paillier, dced-jl and dced-jl-batched is their
// big-number library, such as gmp; that of bgv is lattigo. A scheme that uses
// both a field back end and big numbers (dced-paillier-batched, labhe) names
// the latter with /bignum. n counts inputs. Without /terms a program is dense,
// and has binomial(n+d, d) terms.
//
// Every sample has ns/op. The operations, with their further units, are
//
//	KeyGen
//	Prepare   laying the program out, kept outside Eval
//	Enc       all n inputs; share-B/input, key-B
//	Eval      all servers added up; answer-B, allocs/op, and program-B
//	          for a new program
//	Eval1...  one server
//	Dec       allocs/op
//	Wait      a burst of t requests; ns/op is the mean wait; p50-ns, p99-ns,
//	          req/s, and over gRPC wire-B/req
//	Load      open-loop arrivals at a rate; the units of Wait
//	Store     encrypting and uploading n inputs; the units of Wait
//	Mul...    the steps, from [Mul] on; step-B, read-ns and products. Only
//	          Encode and Decode name a scheme
//
// Lines also say how noisy the machine was; see [QuietSlices].
//
// The scheme plain has only Prepare and Eval. A cell may appear both estimated
// and run in full, and the full run then wins. A cell may have any number
// of samples; under [MinSamples] it has no interval. Any cell may be absent.
package results
