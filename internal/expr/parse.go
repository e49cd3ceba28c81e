package expr

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/summa/summa/internal/refusal"
)

const (
	maxLength = 4096 // characters
	maxDepth  = 100  // of brackets, branches and prefix operators
	// A literal is expanded while parsing, which has to stay quick.
	maxLiteralExponent = 10_000
)

// endOfSource is the token after the last.
const endOfSource = ""

// The levels of the infix operators, from the loosest. Any other token has level 0.
const (
	orLevel = iota + 1
	andLevel
	comparisonLevel
	sumLevel
	productLevel
)

var infix = map[string]struct {
	op    Op
	level int
}{
	"||": {Or, orLevel}, "&&": {And, andLevel},
	"==": {Equal, comparisonLevel}, "!=": {NotEqual, comparisonLevel},
	"<": {Less, comparisonLevel}, "<=": {LessEqual, comparisonLevel},
	">": {Greater, comparisonLevel}, ">=": {GreaterEqual, comparisonLevel},
	"+": {Add, sumLevel}, "-": {Sub, sumLevel},
	"*": {Mul, productLevel}, "/": {Div, productLevel}, "%": {Mod, productLevel},
}

var functions = map[string]Op{"abs": Abs, "isqrt": Isqrt, "max": Max, "min": Min}

// habits are what people type from other languages, and what to type instead.
var habits = map[string]string{
	"//": "/ already rounds down, so write it once",
	"=":  "write == to compare",
	"&":  "write && for \"and\"", "and": "write && for \"and\"",
	"|": "write || for \"or\", and abs(a) for |a|", "or": "write || for \"or\"",
	"mod": "write % for the remainder",
	"!":   "! means \"not\", and there is no factorial",
	"..":  "only --first is a range; give one expression",
}

var (
	// numberForm captures the whole part, the fraction and the exponent.
	numberForm = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?`)
	// tokenForm matches a number, a name, an operator of two characters, or any one character.
	tokenForm = regexp.MustCompile(numberForm.String() + `|^[A-Za-z_]\w*|^(?:\*\*|//|&&|\|\||[=!<>]=|\.\.|(?s:.))`)
)

// A parser reads by recursive descent, with one method for each rule of the grammar. It
// keeps its first error and then sees the end of the source, so that those methods need
// not check for one.
type parser struct {
	flag, source string
	names        []string
	token        string
	at           int // where token starts
	depth        int
	err          error
}

func newParser(flag, source string, names []string) *parser {
	p := &parser{flag: flag, source: source, names: names}
	if length := utf8.RuneCountInString(source); length > maxLength {
		p.err = refusal.Errorf("%s is %d characters long; the limit is %d", flag, length, maxLength)
	}
	p.advance()
	return p
}

func (p *parser) finish(root *Node) *Expr {
	return (&Expr{Flag: p.flag, Source: p.source, names: p.names}).WithRoot(root)
}

// advance moves to the next token.
func (p *parser) advance() {
	if p.err != nil {
		return
	}
	rest := strings.TrimLeftFunc(p.source[p.at+len(p.token):], unicode.IsSpace)
	p.at = len(p.source) - len(rest)
	p.token = tokenForm.FindString(rest)
}

// accept consumes a token if it is the next.
func (p *parser) accept(token string) bool {
	found := p.token == token
	if found {
		p.advance()
	}
	return found
}

// expect consumes the token that must follow a complete operand.
func (p *parser) expect(token string) {
	switch {
	case p.accept(token):
	case p.token == endOfSource && token == "..":
		p.fail(p.at, "give both bounds as LO..HI, such as 0..x")
	case habits[p.token] != "":
		p.fail(p.at, "unexpected %q; %s", p.token, habits[p.token])
	case p.token == "(" || isNameOrNumber(p.token):
		p.fail(p.at, "an operator is missing before %.20q; a product is written with *", p.token)
	case token == endOfSource:
		p.fail(p.at, "unexpected %q", p.token)
	default:
		p.fail(p.at, "expected %q", token)
	}
}

func isNameOrNumber(token string) bool {
	return token != "" && token[0] < utf8.RuneSelf &&
		(token[0] == '_' || unicode.IsLetter(rune(token[0])) || unicode.IsDigit(rune(token[0])))
}

// nested parses with rule, one level deeper.
func (p *parser) nested(rule func() *Node) *Node {
	p.depth++
	if p.depth > maxDepth {
		p.fail(p.at, "nested more than %d deep", maxDepth)
	}
	node := rule()
	p.depth--
	return node
}

// expression parses c ? a : b, or anything that binds more tightly.
func (p *parser) expression() *Node {
	condition := p.binary(orLevel)
	if !p.accept("?") {
		return condition
	}
	yes := p.nested(p.expression)
	p.expect(":")
	return &Node{Op: If, Args: []*Node{condition, yes, p.nested(p.expression)}}
}

// binary parses operands joined by operators of at least the given level.
func (p *parser) binary(level int) *Node {
	left := p.unary()
	for operator := infix[p.token]; operator.level >= level; operator = infix[p.token] {
		p.advance()
		left = &Node{Op: operator.op, Args: []*Node{left, p.binary(operator.level + 1)}}
		if operator.level == comparisonLevel && infix[p.token].level == comparisonLevel {
			p.fail(p.at, "comparisons do not chain; write a < b && b < c")
		}
	}
	return left
}

// unary parses an operand with any prefix operators, and any exponent.
func (p *parser) unary() *Node {
	switch {
	case p.accept("+"):
		return p.nested(p.unary)
	case p.accept("-"):
		return &Node{Op: Neg, Args: []*Node{p.nested(p.unary)}}
	case p.accept("!"):
		return &Node{Op: Not, Args: []*Node{p.nested(p.unary)}}
	}
	base := p.operand()
	if p.accept("^") || p.accept("**") {
		return &Node{Op: Pow, Args: []*Node{base, p.nested(p.unary)}}
	}
	return base
}

// operand parses a number, a name, a call or an expression in brackets.
func (p *parser) operand() *Node {
	token, at := p.token, p.at
	p.advance()
	if op, ok := functions[token]; ok {
		return p.call(op, token, at)
	}
	switch slot := slices.Index(p.names, token); {
	case slot >= 0:
		return &Node{Op: Name, Name: token, Slot: slot}
	case token == "(":
		inner := p.nested(p.expression)
		p.expect(")")
		return inner
	case numberForm.MatchString(token):
		return &Node{Op: Number, Value: p.number(token, at)}
	case isNameOrNumber(token):
		known := slices.Concat(p.names, []string{"abs", "isqrt", "max", "min"})
		p.fail(at, "unknown name %.20q; %sthe names are %s, and the functions abs, isqrt, max, min",
			token, refusal.Suggest(token, known), strings.Join(p.names, ", "))
	default:
		p.fail(at, "expected a number, \"(\" or one of the names %s", strings.Join(p.names, ", "))
	}
	return nil
}

// call parses the arguments of a function, whose name starts at a byte of the source.
func (p *parser) call(op Op, name string, at int) *Node {
	if !p.accept("(") {
		p.fail(at, "%s is a function; write %s(...)", name, name)
	}
	args := []*Node{p.nested(p.expression)}
	for p.accept(",") {
		args = append(args, p.nested(p.expression))
	}
	p.expect(")")
	if op == Abs || op == Isqrt {
		if len(args) != 1 {
			p.fail(at, "%s takes one argument", name)
		}
		return &Node{Op: op, Args: args}
	}
	if len(args) < 2 {
		p.fail(at, "%s takes two or more arguments", name)
	}
	node := args[0]
	for _, arg := range args[1:] {
		node = &Node{Op: op, Args: []*Node{node, arg}}
	}
	return node
}

// number reads 1000000, 1_000_000, 1e6 or 2.5e6 exactly.
func (p *parser) number(token string, at int) *big.Int {
	form := numberForm.FindStringSubmatch(token)
	fraction, exponentText := form[2], form[3]
	exponent, err := strconv.Atoi(cmp.Or(exponentText, "0"))
	if err != nil || exponent > maxLiteralExponent || exponent < -maxLiteralExponent {
		p.fail(at, "the exponent of %.20s is beyond %d; write the power of 10 with ^", token, maxLiteralExponent)
		return nil
	}
	value, ok := new(big.Rat).SetString(strings.ReplaceAll(token, "_", ""))
	// Without an exponent, 1.000 may be someone's thousand.
	if !ok || !value.IsInt() || fraction != "" && exponentText == "" {
		p.fail(at, "%.20s is not a whole number; use whole numbers and /, as in 3*a/2", token)
		return nil
	}
	return value.Num()
}

// fail records the first error, with a caret under the source's byte at.
func (p *parser) fail(at int, format string, args ...any) {
	if p.err != nil {
		return
	}
	const shown = 36 // characters on each side, so that the line fits 80 columns
	before, after := []rune(oneLine(p.source[:at])), []rune(oneLine(p.source[at:]))
	if len(before) > shown {
		before = append([]rune("..."), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], []rune("...")...)
	}
	p.token = endOfSource
	caret := strings.Repeat(" ", len(before)) + "^"
	message := fmt.Sprintf(format, args...)
	p.err = refusal.Errorf("%s: %s\n  %s%s\n  %s", p.flag, message, string(before), string(after), caret)
}

// oneLine blanks whatever would move the caret or drive a terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}
