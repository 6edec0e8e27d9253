// Package quiet times work on a machine that others use too, and tells the undisturbed timings from the
// disturbed ones.
//
// On a shared machine, a core's second hardware thread belongs to someone else, the neighbour. While the
// neighbour works, the core is "busy", and our code takes up to twice as long. Otherwise the core is "quiet".
// Either state can last for seconds, so a plain median would depend on when the run took place.
//
// A [Gauge] is the stopwatch that deals with this. It works in these steps:
//
//  1. It learns about the machine by running the "probe", a fixed loop of a few microseconds that slows down
//     when the neighbour works (probe.go, learn.go). What the probe reads on a quiet core is called the "level"
//     (level.go). [Gauge.Recall] supplies what earlier runs have learnt.
//  2. [Gauge.Pin] looks for a quiet core, and keeps the caller on it.
//  3. [Gauge.Time] times a short stretch of work, called a [Slice], and runs the probe before and after it. The
//     slice is quiet if the probe read close to the level. It never counts as quiet for having been faster than
//     other slices.
//  4. A [Tally] collects slices and makes a [Sample] of them. A sample has two times: the median over its quiet
//     slices, and the mean over quiet and busy ones alike, called the time "as it ran".
//
// A long call seldom fits into a quiet spell. [Gauge.TimeInPieces] stops the clock between the steps of the
// call's loops and runs the probe there, which cuts the call into "pieces". [Gauge.Alternate] lets calls that
// are to be compared take turns piece by piece, so that they meet the same noise.
//
// The neighbours also move the core's clock speed, in steps of a few percent. The probe reads that too, and
// quiet times are converted to one fixed clock speed.
package quiet
