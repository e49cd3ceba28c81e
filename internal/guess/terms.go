package guess

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"unicode"

	"github.com/summa/summa/internal/refusal"
)

// No more terms are taken than these limits allow. The search fixes a formula by a few
// hundred terms at most, so any others would only be more evidence.
const (
	MaxTerms = 1000
	// maxBits bounds all the terms together, to about five million digits.
	maxBits = 1 << 24
)

// Terms are the values of a sequence at consecutive indices.
type Terms struct {
	Values []*big.Int
	// First is the index of the first value. It is 0 unless a file says otherwise.
	First int64
	// Omitted says why later terms were left out, and is empty if none was.
	Omitted string

	bits int
}

// add takes one more term, and reports false if there is no room for it.
func (t *Terms) add(value *big.Int) bool {
	if len(t.Values) == MaxTerms || t.bits > maxBits {
		t.Omitted = fmt.Sprintf("only the first %d terms were read", len(t.Values))
		return false
	}
	t.Values = append(t.Values, value)
	t.bits += value.BitLen()
	return true
}

var (
	// pastedLead starts a line of the OEIS: "A000045 ,0,1" or "%S A000045 0,1".
	pastedLead = regexp.MustCompile(`(?m)^\s*(%[STU]\s+)?A\d{6}\b:?`)
	// pastedEnd is an ellipsis or a full stop, and the links that follow an entry's terms.
	pastedEnd  = regexp.MustCompile(`(\.+|…)?[\s,)\]}]*(\(list;[^)]*\))?\s*$`)
	minusSigns = strings.NewReplacer("−", "-", "–", "-")
)

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;()[]{}", r) }

// Parse reads terms as people type or paste them: between commas, semicolons or spaces,
// perhaps in brackets, after an OEIS id, or before an ellipsis.
func Parse(text string) (Terms, error) {
	text = pastedLead.ReplaceAllString(text, "")
	text = pastedEnd.ReplaceAllString(text, "")
	var terms Terms
	for _, word := range strings.FieldsFunc(minusSigns.Replace(text), isSeparator) {
		value, ok := new(big.Int).SetString(word, 10)
		switch {
		case !ok && (strings.Contains(word, "..") || strings.Contains(word, "…")):
			return terms, refusal.Errorf("%.40q leaves terms out; give consecutive terms, with no gap", word)
		case !ok:
			return terms, refusal.Errorf("%.40q is neither an integer nor a file; "+
				"give terms such as 1,1,2,5,14,42, or one file", word)
		case len(word) == len("000") && word[0] == '0':
			return terms, refusal.Errorf("%q could be a term, or the end of a number written in thousands; "+
				"write each term with digits alone", word)
		case !terms.add(value):
			return terms, nil
		}
	}
	if len(terms.Values) == 0 {
		return terms, refusal.Errorf("give some terms or a file, as in 'summa guess 1,1,2,5,14,42,132,429,1430,4862'")
	}
	return terms, nil
}
