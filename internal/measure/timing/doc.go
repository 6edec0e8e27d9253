// Package timing times the operations of any scheme, and the steps of any back end. It checks the output of
// each timed call against a plaintext evaluation, after the timer has stopped.
//
// A [Lab] is made once for a run, and gives out a [Bench] for each scheme and size. The bench makes keys,
// inputs, shares and programs as they are needed (bench.go), and knows how to call and check each operation
// (ops.go, steps.go). This times 50 calls of Eval:
//
//	bench, err := timing.NewLab(cat, quiet.New(), seed).Bench(results.Key{Scheme: name, N: 1000})
//	slice, err := bench.Time(results.Eval, 50)
//
// A run uses a [Series] instead, which takes samples of one operation on a bench. It divides the work at three
// levels:
//
//   - A "slice" is a loop of calls that is timed as one, and lasts about 0.2 ms or one call. Package quiet says
//     whether the core was quiet during it, that is, not slowed by other work.
//   - A "turn" picks a core, warms up, times slices for about a millisecond, and checks their outputs. Other
//     cells run between two turns; see package schedule.
//   - A sample is a few turns. Its figure is the time of a call in its median quiet slice, plus a charge for
//     garbage collection (heap.go).
//
// An [Estimate] replaces a series whose calls would take too long, by timing a small program and scaling up. A
// [Pairing] runs several series or estimates in turns on one core, so that their ratios can be trusted on a
// busy machine.
//
// Nothing here is safe for concurrent use: timings need the machine to themselves.
package timing
