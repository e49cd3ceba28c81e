package syntax

import (
	"regexp"
	"slices"
	"strings"

	"github.com/summa/summa/internal/refusal"
)

// keywords end an expression. None is ever a factor.
var keywords = []string{
	"mod", "modulo", "and", "or", "with", "where", "thereafter", "starting", "else", "otherwise", "then",
	"for", "if", "when", "is", "not", "even", "odd", "in", "read",
}

func isKeyword(t token) bool { return t.is(keywords...) }

// otherNames are further spellings of the functions, in lower case.
var otherNames = map[string]Function{
	"binom": Binomial, "ceil": Ceiling, "stirlings1": Stirling1, "stirlings2": Stirling2, "subfactorial": Derangements,
	"ln": Log, "asin": Arcsin, "atan": Arctan, "asinh": Arcsinh, "atanh": Arctanh, "arsinh": Arcsinh, "artanh": Arctanh,
}

// reciprocals are the functions that are read as 1 over another.
var reciprocals = map[string]Function{"cot": Tan, "csc": Sin, "cosec": Sin, "coth": Tanh, "csch": Sinh, "cosech": Sinh}

func functionNamed(name string) (Function, bool) {
	for function, known := range functions {
		if strings.EqualFold(known.name, name) {
			return Function(function), true
		}
	}
	function, ok := otherNames[strings.ToLower(name)]
	return function, ok
}

// outsideTheLanguage are words that entries often use, for which a near miss
// among the functions would be a misleading suggestion.
var outsideTheLanguage = []string{
	"prime", "primes", "composite", "sigma", "phi", "tau", "mu", "omega", "digit", "digits", "divisor", "divisors",
	"pi", "gamma", "zeta", "eta", "theta", "number", "smallest", "least", "largest", "the", "of",
}

var oeisID = regexp.MustCompile(`^A\d{6}$`)

func (p *parser) unknownWord(word string, at Span) {
	if oeisID.MatchString(word) {
		p.fail(at, "a formula cannot refer to another entry; write out the formula of %s in its place", word)
	}
	if strings.EqualFold(word, "round") {
		p.fail(at, "people round a half in different ways; write floor(x + 1/2) to round it up")
	}
	var names []string
	for _, function := range functions {
		names = append(names, function.name)
	}
	names = append(names, "sqrt", "Sum", "Product")
	if suggestion := refusal.Suggest(word, names); suggestion != "" &&
		!slices.Contains(outsideTheLanguage, strings.ToLower(word)) {
		p.fail(at, "summa does not know the word %.40q; %sit never skips a word", word, suggestion)
	}
	p.fail(at, "summa does not know the word %.40q, and never skips one; remove any title or remark, "+
		"and note that primes, divisors, digits and real numbers are not in the language", word)
}
