package cell

import (
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/results"
)

// Dimensions lists them all, in the order in which a cell is described.
var Dimensions = []*Dimension{Scheme, Backend, Bignum, N, Terms, Prime, Degree, Bits, Threads, Program, Shape, Requests, Workers, Rate, Transport, Link, Cluster}

// The dimensions.
var (
	Scheme = &Dimension{
		Name: "scheme", Flag: "scheme", Role: Subject, Label: "scheme", phrase: "%s",
		Placeholder: "NAME", Help: "Schemes from dcled list, or all",
	}
	Backend = &Dimension{
		Name: "backend", Flag: "backend", Role: Subject, Label: "back end", phrase: "%s",
		Placeholder: "NAME", Help: "Back ends from dcled list, or all that are available",
	}
	Bignum = &Dimension{
		Name: "bignum", Role: Subject, Label: "big-number library", phrase: "%s",
	}
	N = &Dimension{
		Name: "n", Flag: "n", Role: Size, Kind: Whole, Label: "inputs n",
		Placeholder: "N", Help: "Number of inputs of the program, which is the polynomial that the servers evaluate",
		check: asWhole(checkInputs),
	}
	Terms = &Dimension{
		Name: "terms", Flag: "terms", Role: Size, Kind: Whole, Default: "0", Label: "terms of the program", phrase: "%s terms",
		Placeholder: "K", Help: "Give the program only this many terms, chosen at random; 0 means all possible terms",
		check: asWhole(checkTerms),
	}
	// Prime has no Default, since a name leaves out that of its back end.
	Prime = &Dimension{
		Name: "prime", Flag: "prime", Role: Variant, Kind: Modulus, Label: "prime", phrase: "p = %s",
		Placeholder: "P", Help: "The field's prime, of 16 to 256 bits: in decimal, as 0x..., or as a sum of powers such as 2^127-1 (default: each back end's own)",
	}
	Degree = &Dimension{
		Name: "degree", Flag: "degree", Role: Variant, Kind: Whole, Default: "2", Label: "degree d", phrase: "degree %s",
		Placeholder: "D", Help: "The program's degree",
		check: asWhole(checkDegree),
	}
	Bits = &Dimension{
		Name: "bits", Flag: "bits", Role: Variant, Kind: Whole, Default: strconv.Itoa(catalog.DefaultBits), Optional: true,
		Label: "bits of the modulus", phrase: "%s bits",
		Placeholder: "B", Help: "Bits of the modulus, for the public-key baselines",
		check: asWhole(check.KeyBits),
	}
	Threads = &Dimension{
		Name: "threads", Flag: "threads", Role: Variant, Kind: Whole, Default: "1", Label: "threads", phrase: "%s threads",
		Placeholder: "T", Help: "Threads that each operation may use",
		check: asWhole(check.Threads),
	}
	Program = &Dimension{
		Name: "program", Flag: "program", Role: Variant, Default: results.PreparedProgram, Label: "kind of program", phrase: "%s program",
		Placeholder: "prepared|new|reused",
		Help: "With prepared, the program is laid out before the timing starts, as for a repeated request. " +
			"With new, each call starts from the encoded program, as for a first request. " +
			"With reused, each call binds a prepared program to the labels of new data. Give several to compare them",
		check: oneOf("kind of program", results.PreparedProgram, results.NewProgram, results.ReusedProgram),
	}
	Shape = &Dimension{
		Name: "shape", Flag: "shape", Role: Size, Default: catalog.Dense, Label: "shape of the program",
		Placeholder: "NAME", Help: "Shapes from dcled list: the programs that a request asks, such as squares or covariance. --terms applies only to dense",
	}
	Requests = &Dimension{
		Name: "t", Flag: "requests", Role: Traffic, Kind: Whole, Label: "requests t",
		Placeholder: "T", Help: "How many requests to send: all at once as a burst, unless --rate is given",
		check: asWhole(CheckRequests),
	}
	Workers = &Dimension{
		Name: "workers", Flag: "workers", Role: Servers, Kind: Whole, Label: "workers per server", phrase: "%s workers",
		Placeholder: "W", Help: "Requests that each server evaluates at a time",
		check: asWhole(CheckWorkers),
	}
	Rate = &Dimension{
		Name: "rate", Flag: "rate", Role: Traffic, Kind: Real, Label: "offered load, requests per second", phrase: "%s req/s",
		Placeholder: "R", Help: "Send the requests at random times, at a mean of this many per second",
		check: asReal(CheckRate),
	}
	Transport = &Dimension{
		Name: "transport", Flag: "transport", Role: Servers, Default: results.Local, Label: "transport", phrase: "%s",
		Placeholder: "local|grpc", Help: "Run the servers in this process (local) or as child processes (grpc)",
		check: oneOf("transport", results.Local, results.GRPC),
	}
	Link = &Dimension{
		Name: "link", Flag: "link", Role: Servers, Default: "none", Label: "link", phrase: "link %s",
		Placeholder: "none|lan|wan|RATE@RTT",
		Help:        "Give the client a line of this rate and round trip, such as 10Mbit@80ms; lan is 1Gbit@1ms, and wan 100Mbit@40ms. Implies --transport grpc",
		check:       checkLink,
	}
	// Cluster numbers the sets of servers that an experiment names, since a result names no host.
	Cluster = &Dimension{Name: "cluster", Role: Servers, Default: "1", Label: "set of servers"}
)
