package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// findings says who wins, in one sentence for each operation. The sentence on the main operation comes first.
func (w sweep) findings() (sentences []string) {
	contests := w.contests()
	first := w.mainOp(contests)
	others := slices.DeleteFunc(w.ops(), func(op results.Op) bool { return op == first })
	for _, op := range append([]results.Op{first}, others...) {
		if contest := largestOf(contests, op); len(contest.Keys) > 0 {
			sentences = append(sentences, w.finding(contest))
		}
	}
	return sentences
}

// contests divides the points into contests. A contest is the reference and its rivals at every value along the
// sweep, with all else equal: for example, Eval of each scheme at each n. One in which nothing can be compared
// is left out.
func (w sweep) contests() (contests []Selection) {
	for _, contest := range w.points().groups(w.contestOf) {
		if len(w.outcomes(contest)) > 0 {
			contests = append(contests, contest)
		}
	}
	return contests
}

// contestOf returns a key that is equal for the points of one contest.
func (w sweep) contestOf(k results.Key) results.Key {
	if w.reference.Dimension == w.colouredBy {
		return w.panelOf(w.along, k)
	}
	return w.apartFrom(w.reference.Dimension, w.along.Without(k))
}

// An outcome is the result of a contest at one value along the sweep.
type outcome struct {
	at     string // the value along the sweep; "" along the reference's own dimension
	winner string
	loser  string         // the reference; but the second fastest if the reference wins or the first two tie
	lead   stats.Value    // the loser's time over the winner's
	points [2]results.Key // the winner's and the loser's

	disputed bool // then nobody wins; see [sweeps.isDisputed]
}

// IsTie reports whether two times are too close to tell apart, given the slower over the faster. They are if
// the range of that ratio reaches down to 1. Without a range we do not know the noise, so the ratio must be
// large in order to count.
func IsTie(lead stats.Value) bool {
	const leastWithoutRange = 1.25
	return lead.Lo <= 1 || !lead.Ranged && lead.Lo < leastWithoutRange
}

func (w sweep) outcomes(contest Selection) (list []outcome) {
	places := []string{""}
	if w.along != w.reference.Dimension {
		places = w.values(contest)
	}
	for _, at := range places {
		ranked := w.rank(contest.Where(func(k results.Key) bool { return at == "" || w.valueOf(w.along, k) == at }))
		if len(ranked) < 2 {
			continue
		}
		o := w.outcome(ranked[0], ranked[1])
		if i := slices.IndexFunc(ranked, w.isReference); i > 1 && !IsTie(o.lead) {
			o = w.outcome(ranked[0], ranked[i])
		}
		o.at = at
		o.disputed = slices.ContainsFunc(ranked, func(k results.Key) bool { return w.isDisputed(k, ranked[0]) })
		if o.lead.OK() && o.winner != o.loser {
			list = append(list, o)
		}
	}
	return list
}

func (w sweep) outcome(winner, loser results.Key) outcome {
	return outcome{winner: w.rival(winner), loser: w.rival(loser), lead: w.time(loser).Over(w.time(winner)), points: [2]results.Key{winner, loser}}
}

// rank sorts rivals from the fastest. A scheme that does not encrypt would always win, so it takes part
// only if the user names it, or if there is no contest without it.
func (w sweep) rank(rivals Selection) []results.Key {
	isNamed := func(k results.Key) bool { return w.isReference(k) && w.Header.Against != "" }
	encrypting := rivals.Where(func(k results.Key) bool { return isNamed(k) || !w.Scheme(k.Scheme).Plaintext })
	if len(encrypting.Keys) > 1 {
		rivals = encrypting
	}
	return slices.SortedStableFunc(slices.Values(rivals.Keys), func(a, b results.Key) int { return CompareTimes(w.time(a), w.time(b)) })
}

// rival returns the name under which a point competes: its value in the reference's dimension.
func (w sweep) rival(k results.Key) string {
	return phrase(w.reference.Dimension, w.valueOf(w.reference.Dimension, k))
}

func (w sweep) finding(contest Selection) string {
	var compared []results.Key
	for _, o := range w.outcomes(contest) {
		if w.spacesNote(o.points[:]) != "" {
			compared = append(compared, o.points[:]...)
		}
	}
	return "In " + w.topic(contest) + ", " + w.verdict(contest) + "." + w.spacesNote(compared)
}

// spacesNote is [Selection.SpacesNote] for points. It is needless where the rivals are primes.
func (w sweep) spacesNote(points []results.Key) string {
	if w.reference.Dimension == cell.Prime {
		return ""
	}
	return w.SpacesNote(points, w.rival)
}

// verdict says who wins a contest. It has a clause for each stretch, that is, each run of neighbouring values
// along the sweep with the same winner. It is empty if there is nothing to compare.
func (w sweep) verdict(contest Selection) string {
	var stretches [][]outcome
	for _, o := range w.outcomes(contest) {
		last := len(stretches) - 1
		if last >= 0 && o.continues(stretches[last][0]) {
			stretches[last] = append(stretches[last], o)
		} else {
			stretches = append(stretches, []outcome{o})
		}
	}
	var clauses []string
	for _, stretch := range stretches {
		clauses = append(clauses, w.clause(stretch, w.place(contest, stretch, len(stretches) == 1)))
	}
	return strings.Join(clauses, "; ")
}

// topic names what the points of a contest share.
func (w sweep) topic(contest Selection) string {
	shared := w.contestOf(contest.Keys[0])
	backend := shared.Backend
	if w.reference.Dimension == cell.Scheme {
		backend = w.limitingBackends(contest)
	}
	topic := string(shared.Op)
	if shared.Scheme != "" {
		topic += " of " + shared.Scheme
	}
	if backend != "" {
		topic += " on " + backend
	}
	return strings.TrimSpace(topic + " " + table.Parenthesized(cell.Describe(shared)))
}

// limitingBackends names the back ends on which a contest among schemes ran. It does so only if the run
// compares back ends, since a scheme may then be faster in another contest.
func (w sweep) limitingBackends(contest Selection) string {
	if w.along == cell.Backend || len(w.schemeRanOnSeveral) == 0 {
		return ""
	}
	return strings.Join(contest.valuesOf(cell.Backend), " or ")
}

// continues reports whether an outcome belongs to the same stretch as an earlier one: it has the same winner,
// is a tie of the same two, or is disputed too.
func (o outcome) continues(earlier outcome) bool {
	if o.disputed || earlier.disputed {
		return o.disputed == earlier.disputed
	}
	if IsTie(o.lead) != IsTie(earlier.lead) {
		return false
	}
	if IsTie(o.lead) {
		pair := []string{earlier.winner, earlier.loser}
		return slices.Contains(pair, o.winner) && slices.Contains(pair, o.loser)
	}
	return o.winner == earlier.winner
}

// place says which values along the sweep a stretch covers, with a space before it. isOnly means that the
// contest has no other stretch.
func (w sweep) place(contest Selection, stretch []outcome, isOnly bool) string {
	first := stretch[0].at
	last := stretch[len(stretch)-1].at
	switch {
	case first == "":
		return ""
	case len(stretch) == 1:
		return " " + w.where(first)
	case isOnly && len(stretch) == len(contest.valuesOf(w.along)):
		return " throughout"
	case w.categories(contest) == nil:
		return " from " + phrase(w.along, first) + " to " + phrase(w.along, last)
	}
	places := []string{w.where(first)}
	for _, o := range stretch[1:] {
		places = append(places, phrase(w.along, o.at))
	}
	return " " + strings.Join(places, " and ")
}

// where names a value along the sweep with its preposition: "at n = 10", but "on gmp".
func (w sweep) where(value string) string {
	preposition := "at"
	switch {
	case w.along == cell.Backend || isDense(w.along, value):
		preposition = "on"
	case w.along.Kind == cell.Word:
		preposition = "with"
	}
	return preposition + " " + phrase(w.along, value)
}

func isDense(d *cell.Dimension, value string) bool { return d == cell.Terms && value == d.Default }

// phrase names a value in a sentence. It avoids "all terms" for a dense program, which would read as "any
// number of terms".
func phrase(d *cell.Dimension, value string) string {
	if isDense(d, value) {
		return "the dense program"
	}
	return d.Phrase(value)
}

func (w sweep) clause(stretch []outcome, place string) string {
	if stretch[0].disputed {
		return "the core was too busy to tell which is the fastest" + place
	}
	byLead := func(a, b outcome) int { return cmp.Compare(a.lead.Median, b.lead.Median) }
	least := slices.MinFunc(stretch, byLead)
	most := slices.MaxFunc(stretch, byLead)
	if IsTie(least.lead) {
		return fmt.Sprintf("%s and %s are the fastest%s, and too close to tell apart", least.winner, least.loser, place)
	}
	first, second := least, most
	if slices.Index(stretch, most) < slices.Index(stretch, least) {
		first, second = most, least
	}
	text := fmt.Sprintf("%s is the fastest%s, ahead of %s by %s", first.winner, place, first.loser, table.Marked(first.lead, table.Times))
	if first.at == second.at {
		return text
	}
	text += " " + w.where(first.at) + " and "
	if second.loser != first.loser {
		text += "ahead of " + second.loser + " "
	}
	return text + "by " + table.Marked(second.lead, table.Times) + " " + w.where(second.at)
}

// timesAtEnd gives the least and the greatest time of an operation at the end of the sweep. The words
// lead up to them, as in "Eval takes".
func (w sweep) timesAtEnd(op results.Op, words string) document.Answer {
	points := w.points().Op(op)
	if encrypting := points.Where(func(k results.Key) bool { return !w.Scheme(k.Scheme).Plaintext }); len(encrypting.Keys) > 0 {
		points = encrypting
	}
	var times []Named
	var last results.Key
	for _, last = range w.atEnd(points).Keys {
		times = append(times, Named{SubjectOf(last).name(), w.time(last)})
	}
	span := Span(times, table.Duration)
	if span == "" {
		return document.Answer{}
	}
	place := phrase(w.along, w.valueOf(w.along, last)) + " " + table.Parenthesized(cell.Describe(w.along.Without(last)))
	note := w.SpacesNote(w.atEnd(points).Keys, func(k results.Key) string { return SubjectOf(k).name() })
	return document.Answer{Short: fmt.Sprintf("At %s, %s %s.", strings.TrimSpace(place), words, span), Text: strings.TrimSpace(note)}
}

// greatestRatio says how much slower than the reference its rivals are, at most and at least. The words
// lead up to the ratio, as in "An operation takes", and manner puts a value into words, as in "over gRPC".
func (w sweep) greatestRatio(words string, manner func(value string) string) document.Answer {
	points := w.points().Where(func(k results.Key) bool { return w.ratio(k).OK() }).Keys
	if len(points) == 0 {
		return document.Answer{}
	}
	slices.SortStableFunc(points, func(a, b results.Key) int { return cmp.Compare(w.ratio(a).Median, w.ratio(b).Median) })
	least := points[0]
	most := points[len(points)-1]
	times := func(k results.Key) string { return table.Marked(w.ratio(k), table.Times) }
	return document.Answer{
		Short: fmt.Sprintf("%s up to %s as long %s as %s.", words, times(most), manner(w.valueOf(w.along, most)), manner(w.reference.value)),
		Text:  fmt.Sprintf("That ratio is for %s. The smallest ratio is %s.", w.topic(w.only([]results.Key{most})), times(least)),
	}
}
