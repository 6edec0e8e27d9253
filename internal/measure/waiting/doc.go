// Package waiting measures how long requests wait at a scheme's servers: in bursts that arrive at once, and
// under a steady load. It is the same code for every transport.
//
// A request waits from its arrival until the client holds its decrypted result. Servers and client all work
// first come, first served, each with the same number of workers.
//
//  1. [Open] sets up a [Testbed]: a client and its servers, with the shares uploaded and the programs ready.
//  2. [Testbed.Burst] and [Testbed.Load] send requests, check every result, and sum up the waits as [Stats].
//  3. A burst that would take too long is predicted by a [Forecast], which is fitted to short bursts. For a
//     term-by-term scheme even one request is too slow, so a [Reduced] testbed runs a small program instead.
//  4. A [Sampler] does all this for the scheduler, and turns the figures into lines of a result file.
//
// The code calls the simulated link between the client and its servers a "line" ([cell.Line]).
package waiting
