package expr

import (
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
	maxLength = 4096
	maxDepth  = 100
	// A literal is expanded while parsing, which has to stay quick.
	maxLiteralExponent = 10_000
)

const comparison = 3 // the level in infix of the operators that do not chain

var infix = map[string]struct {
	op    Op
	level int
}{
	"||": {Or, 1}, "&&": {And, 2},
	"==": {Equal, comparison}, "!=": {NotEqual, comparison},
	"<": {Less, comparison}, "<=": {LessEqual, comparison},
	">": {Greater, comparison}, ">=": {GreaterEqual, comparison},
	"+": {Add, 4}, "-": {Sub, 4},
	"*": {Mul, 5}, "/": {Div, 5}, "%": {Mod, 5},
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
	numberForm = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?`)
	tokenForm  = regexp.MustCompile(numberForm.String() + `|^[A-Za-z_]\w*|^(?:\*\*|//|&&|\|\||[=!<>]=|\.\.|(?s:.))`)
)

// A parser keeps its first error and then sees the end of the source, so that
// the grammar's functions need not check for one.
type parser struct {
	flag, source string
	names        []string
	token        string // "" at the end
	at           int    // where token starts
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

func (p *parser) advance() {
	if p.err == nil {
		rest := strings.TrimLeftFunc(p.source[p.at+len(p.token):], unicode.IsSpace)
		p.at, p.token = len(p.source)-len(rest), tokenForm.FindString(rest)
	}
}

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
	case p.token == "" && token == "..":
		p.fail(p.at, "give both bounds as LO..HI, such as 0..x")
	case habits[p.token] != "":
		p.fail(p.at, "unexpected %q; %s", p.token, habits[p.token])
	case p.token == "(" || isWord(p.token):
		p.fail(p.at, "an operator is missing before %.20q; a product is written with *", p.token)
	case token == "":
		p.fail(p.at, "unexpected %q", p.token)
	default:
		p.fail(p.at, "expected %q", token)
	}
}

func isWord(token string) bool {
	return token != "" && token[0] < utf8.RuneSelf &&
		(token[0] == '_' || unicode.IsLetter(rune(token[0])) || unicode.IsDigit(rune(token[0])))
}

// nested parses with rule, one level deeper.
func (p *parser) nested(rule func() *Node) *Node {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.at, "nested more than %d deep", maxDepth)
	}
	node := rule()
	p.depth--
	return node
}

func (p *parser) expression() *Node {
	condition := p.binary(1)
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
		if operator.level == comparison && infix[p.token].level == comparison {
			p.fail(p.at, "comparisons do not chain; write a < b && b < c")
		}
	}
	return left
}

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
	case isWord(token):
		known := slices.Concat(p.names, []string{"abs", "isqrt", "max", "min"})
		p.fail(at, "unknown name %.20q; %sthe names are %s, and the functions abs, isqrt, max, min",
			token, refusal.Suggest(token, known), strings.Join(p.names, ", "))
	default:
		p.fail(at, "expected a number, \"(\" or one of the names %s", strings.Join(p.names, ", "))
	}
	return nil
}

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
	if exponent, err := strconv.Atoi(exponentText); exponentText != "" && (err != nil || exponent > maxLiteralExponent || exponent < -maxLiteralExponent) {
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
	const context = 36
	before, after := []rune(oneLine(p.source[:at])), []rune(oneLine(p.source[at:]))
	if len(before) > context {
		before = append([]rune("..."), before[len(before)-context:]...)
	}
	if len(after) > context {
		after = append(after[:context], []rune("...")...)
	}
	p.token = ""
	p.err = refusal.Errorf("%s: %s\n  %s%s\n  %*s", p.flag, fmt.Sprintf(format, args...), string(before), string(after), len(before)+1, "^")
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
