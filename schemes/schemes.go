// Package schemes is the interface of a scheme for delegating polynomials to
// servers that do not collude. The subpackages hold the schemes of Chen and
// Zhang, "Two-Server Delegation of Computation on Label-Encrypted Data".
//
// A client encrypts labelled messages into one batch of [Shares] for each server.
// Later, each server evaluates a public [Program] on its shares, and the client
// decrypts the answers. Servers are numbered from 1, as in the paper; in a slice,
// server j is at index j-1.
//
// Messages stay private against any one server, unless a scheme promises more. That needs each label
// to be used once under a key, which the clients see to. Nothing here has been audited.
package schemes

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

// A Scheme is the public half of a scheme: it holds no key, so a server can run
// it. Schemes, and all that they return, are safe for concurrent use.
type Scheme interface {
	Info() Info

	// KeyGen returns a client with a fresh key from crypto/rand.
	KeyGen() (Client, error)

	// Prepare converts f to the form that this scheme and back end evaluate fastest. Input i of
	// f is the message with label i. It needs no key and no shares.
	Prepare(f *poly.Polynomial, labels *Labels) (Program, error)

	// Eval computes one server's answer. The batches, at least one, must belong to one server
	// and one key. Each label that occurs in a term, even with coefficient 0, must be in exactly
	// one of them; the program's other labels do not matter. A scheme that packs a batch into
	// one ciphertext, such as bgv, instead takes one batch with exactly the program's labels.
	Eval(p Program, batches ...Shares) (Answer, error)

	// DecodeShares is the inverse of [Shares.MarshalBinary]. The encoding holds no labels, so the
	// caller passes them again.
	DecodeShares(server int, labels *Labels, data []byte) (Shares, error)
}

// A Client holds a secret key.
type Client interface {
	// Encrypt returns each server's shares of the messages, given one message per label. It refuses
	// a label that the key may have used before, with [ErrRepeatedLabel]: a server would learn the
	// difference of the messages, and could forge answers. [GuardLabels] adds that check to a client.
	Encrypt(labels *Labels, messages []field.Elem) ([]Shares, error)

	// Decrypt returns the program's value from one answer per server, in the order of the
	// servers. A malformed answer gives an [*AnswerError] and no value.
	//
	// The built-in schemes also refuse an answer that is out of order, or for another program or key; see
	// Info.Fingerprint. Only a verifiable scheme also notices an answer that is forged.
	Decrypt(p Program, answers []Answer) (field.Elem, error)
}

// A Program is a polynomial with its labels, prepared for one scheme and back end.
type Program interface {
	Labels() *Labels
}

// Shares is what one server stores of one batch of messages.
type Shares interface {
	Server() int
	Labels() *Labels

	// MarshalBinary returns the canonical encoding, without the labels.
	MarshalBinary() ([]byte, error)

	// KeySize returns how many bytes of that encoding are a public key.
	KeySize() int
}

// An Answer is a server's reply in its canonical encoding.
type Answer []byte

// Info describes a [Scheme]. It never changes.
type Info struct {
	Name       string
	Backend    string // what its arithmetic runs on
	Bignum     string // the big-number library, where it uses one beside a field back end
	Servers    int
	Degree     int // the highest degree of program that it evaluates
	Verifiable bool
	Assumption string        // what privacy rests on, apart from servers not colluding
	Modulus    field.Modulus // of messages, coefficients and results

	// CannotBlame marks a verifiable scheme that notices a wrong answer, but cannot tell whose it is. Its
	// error wraps [ErrRejected], and is no [*AnswerError]. It checks only that the servers agree.
	CannotBlame bool

	// Fingerprint is how many bytes at the end of encoded shares, and of an answer, say which server, key,
	// labels and program they belong to. With those the scheme refuses what has been mixed up. The
	// sizes in a report leave them out. It is 0 if there are none.
	Fingerprint int
}

var (
	// ErrRepeatedLabel is wrapped by errors about a label that names two messages.
	ErrRepeatedLabel = errors.New("repeated label")

	// ErrMissingShare is wrapped by errors about a label that a server does not hold.
	ErrMissingShare = errors.New("missing share")

	// ErrRejected is wrapped by errors about an answer that failed verification, or has the wrong
	// fingerprint. Such an error is an [AnswerError], unless the scheme's Info says CannotBlame.
	ErrRejected = errors.New("rejected: it does not verify for this program and these labels")
)

// An AnswerError names a server whose answer is malformed or failed verification.
type AnswerError struct {
	Server int
	Err    error
}

func (e *AnswerError) Error() string { return fmt.Sprintf("answer of server %d: %v", e.Server, e.Err) }
func (e *AnswerError) Unwrap() error { return e.Err }
