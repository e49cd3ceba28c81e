package grid

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// boundToken matches a number, a name or any other single character.
var boundToken = regexp.MustCompile(`\d[\d_]*(?:\.\d+)?(?:[eE]\+?\d+|(?:\^|\*\*)\d+)?|\pL+|\S`)

var errNotLinear = errors.New("an end of a range is a multiple of one earlier axis plus a constant, " +
	"perhaps over a constant, as in 2*n+1 or (n-1)/2")

// A linear is (times·axis + plus)/over, rounded down, while it is being read.
type linear struct {
	axis              string
	times, plus, over *big.Int
}

func (l linear) isConstant() bool { return l.axis == "" }
func (l linear) isRounded() bool  { return l.over.Cmp(big.NewInt(1)) != 0 }

// scaled multiplies a linear that is not rounded by a constant.
func (l linear) scaled(factor *big.Int) linear {
	l.times = new(big.Int).Mul(l.times, factor)
	l.plus = new(big.Int).Mul(l.plus, factor)
	return l
}

// A boundParser reads an end of a range by recursive descent. Nothing but adding
// a constant or dividing again may follow a division, because people disagree on
// where 5-n/2 and 2*(n/2) round.
type boundParser struct {
	tokens []string
	err    error
}

// parseBound reads an end of a range that names an axis, such as (n-1)/2.
func parseBound(text string) (Bound, error) {
	if len(text) > longestNumber {
		return Bound{}, errNotLinear
	}
	p := boundParser{tokens: boundToken.FindAllString(text, -1)}
	end := p.sum()
	p.require(len(p.tokens) == 0 && end.times.Sign() != 0)
	if p.err != nil {
		return Bound{}, p.err
	}
	// One form is recorded for all that are equal, such as n and 2*n/2.
	common := new(big.Int).GCD(nil, nil, end.times, end.over)
	numbers := []*big.Int{end.times, end.plus, end.over}
	for i, number := range numbers {
		numbers[i] = new(big.Int).Div(number, common)
		if !fitsAxis(numbers[i]) {
			return Bound{}, fmt.Errorf("a number in %.40s is too large; the limit is 2^63-1", text)
		}
	}
	return Bound{Axis: end.axis, Times: numbers[0].Int64(), Plus: numbers[1].Int64(), Over: numbers[2].Int64()}, nil
}

// namesIn lists the words in an end of a range that may be axes.
func namesIn(text string) []string {
	return slices.DeleteFunc(boundToken.FindAllString(text, -1), func(token string) bool {
		return !isName(token) || strings.EqualFold(token, "floor")
	})
}

func isName(token string) bool { return unicode.IsLetter([]rune(token)[0]) }

func (p *boundParser) require(condition bool) {
	if !condition && p.err == nil {
		p.err = errNotLinear
	}
}

// accept takes the next token if it is the given one.
func (p *boundParser) accept(token string) bool {
	if p.err != nil || len(p.tokens) == 0 || !strings.EqualFold(p.tokens[0], token) {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *boundParser) sum() linear {
	total := p.product()
	for {
		switch {
		case p.accept("+"):
			total = p.add(total, p.product())
		case p.accept("-"):
			total = p.add(total, p.multiply(constant(big.NewInt(-1)), p.product()))
		default:
			return total
		}
	}
}

func (p *boundParser) product() linear {
	total := p.factor()
	for {
		switch {
		case p.accept("/"):
			divisor := p.factor()
			p.require(!total.isConstant() && divisor.isConstant() && divisor.plus.Sign() > 0)
			total.over = new(big.Int).Mul(total.over, divisor.plus)
		case p.accept("*"):
			total = p.multiply(total, p.factor())
		case p.err == nil && total.isConstant() && len(p.tokens) > 0 && (isName(p.tokens[0]) || p.tokens[0] == "("):
			total = p.multiply(total, p.factor()) // as in 2n
		default:
			return total
		}
	}
}

func (p *boundParser) factor() linear {
	switch {
	case p.accept("-"):
		return p.multiply(constant(big.NewInt(-1)), p.factor())
	case p.accept("floor"):
		p.require(len(p.tokens) > 0 && p.tokens[0] == "(")
		return p.factor()
	case p.accept("("):
		inner := p.sum()
		p.require(p.accept(")"))
		return inner
	}
	p.require(len(p.tokens) > 0)
	if p.err != nil {
		return constant(new(big.Int))
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	if isName(token) {
		return linear{axis: token, times: big.NewInt(1), plus: new(big.Int), over: big.NewInt(1)}
	}
	value, err := parseMagnitude(token)
	p.require(err == nil)
	if err != nil {
		return constant(new(big.Int))
	}
	return constant(value)
}

func constant(value *big.Int) linear {
	return linear{times: new(big.Int), plus: value, over: big.NewInt(1)}
}

func (p *boundParser) add(a, b linear) linear {
	if a.isConstant() {
		a, b = b, a
	}
	p.require(b.isConstant() || a.axis == b.axis && !a.isRounded() && !b.isRounded())
	b = b.scaled(a.over)
	a.times = new(big.Int).Add(a.times, b.times)
	a.plus = new(big.Int).Add(a.plus, b.plus)
	return a
}

func (p *boundParser) multiply(a, b linear) linear {
	if a.isConstant() {
		a, b = b, a
	}
	p.require(b.isConstant() && !a.isRounded())
	return a.scaled(b.plus)
}
