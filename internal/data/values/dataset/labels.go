package dataset

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// A kind is what a row's label says about its values.
type kind int

const (
	plain      kind = iota // nothing: the row looks like any other
	unlabelled             // a label that the row above has is missing
	total                  // "Total", "East Total"
	maybeTotal             // a sum or a mean, as "Total sales" or "World" may be; but also "Total SA"
	average                // "Average", which is also a rating
	overall                // "All" or "Median": a sum, or some value among the others
	statistic              // "Count" or "SD", but also "Max", who may be a person
	kinds
)

// labelWords holds the words in lower case. Some words for a sum or a mean are also names of places or
// parts of other labels, as in "Social Media", so they are only a maybeTotal.
var labelWords = func() map[string]kind {
	words := map[string]kind{}
	for k, list := range map[kind]string{
		total: "total totals subtotal subtotals totale totali totaal subtotaal eindtotaal totalt totales totaux summe gesamt insgesamt gesamtsumme " +
			"gesamtergebnis zwischensumme razem ogółem celkem összesen yhteensä toplam ukupno итого итог всего разом σύνολο " +
			"合計 合计 総計 总计 總計 小計 小计 합계 총계 소계 المجموع الإجمالي",
		maybeTotal: "sum sums world worldwide global media somme suma summa soma somma som ergebnis jumlah spolu ialt tổng сумма 計 계 कुल योग รวม مجموع جمع σ",
		average: "mean average avg mittelwert durchschnitt moyenne média promedio gemiddelde medel średnia průměr keskiarvo ortalama " +
			"среднее 平均 平均值 평균",
		overall: "all overall median mediana médiane alle tous todos ensemble медиана 中央値 中位数",
		statistic: "count n anzahl nombre min max minimum maximum range sd std stdev stddev dev deviation variance var se sem " +
			"standardabweichung écart-type",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = k
		}
	}
	return words
}()

func isDigit(c byte) bool { return c-'0' <= 9 }

func mayBeLetter(c byte) bool { return c >= 'A' }

// labelKind returns the kind of a cell. Marks around its words, as in **Total** or "Total:", do not matter.
func labelKind(cell []byte) kind {
	const longest = 60 // anything longer is prose
	if len(cell) > longest || !slices.ContainsFunc(cell, mayBeLetter) {
		return plain
	}
	text := bytes.ToLower(bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSymbol(r) || r == ' ' }))
	if string(text) == "sum" { // but not "lump sum"
		return total
	}
	whole := labelWords[string(text)]
	gap := bytes.IndexAny(text, " -_:")
	if whole != plain || gap < 0 {
		return whole
	}
	first := labelWords[string(text[:gap])]
	last := labelWords[string(text[bytes.LastIndexAny(text, " -_:")+1:])]
	switch {
	case last == total && bytes.Count(text, []byte(" ")) < 3 && !bytes.HasSuffix(text, []byte(" in total")):
		return total
	case first == total, last == total, first == maybeTotal, last == maybeTotal, first == overall:
		return maybeTotal
	case first == average, last == average:
		return average
	case last == statistic:
		return statistic
	}
	return plain
}
