package syntax

import (
	"slices"
	"strings"

	"github.com/summa/summa/internal/refusal"
)

const (
	// MaxLength is the most bytes in a formula. It bounds the size of the tree.
	MaxLength = 16 << 10
	// maxNesting is how deep brackets, powers and sums may lie inside one another.
	maxNesting = 100
)

// Parse reads a formula. Its error is a refusal that marks the place.
func Parse(text string) (formula *Formula, err error) {
	if len(text) > MaxLength {
		return nil, refusal.Errorf("the formula has %d characters, and the limit is %d; shorten it", len(text),
			MaxLength)
	}
	p := &parser{formula: &Formula{Text: text, Slots: firstIndexSlot}}
	err = p.attempt(func() {
		p.lex()
		if p.peek().kind == endToken {
			p.fail(p.peek().span, "the formula is empty; write one like 'a(n) = n*(n+1)/2'")
		}
		if p.seriesLead() {
			p.series()
		} else {
			p.rules()
		}
	})
	if err != nil {
		return nil, refusal.Errorf("%w", err)
	}
	return p.formula, nil
}

// A parser reads by recursive descent. A mistake ends that with a panic, which
// attempt turns back into an error.
type parser struct {
	formula *Formula
	tokens  []token
	place
	// termArguments is how many indices a term has, or 0 where there are no terms.
	termArguments int
}

// A place is how far the parser has come, and what lies open around it.
type place struct {
	at      int // the next token
	nesting int
	// insideBars is set where the next | closes an absolute value.
	insideBars bool
	// onRightSide is set past an = or a comparison, outside any bracket.
	onRightSide bool
	// openIndices are those of the sums and products whose bodies are being read,
	// since the last bracket.
	openIndices []string
}

// A mistake is the panic that ends a parse.
type mistake struct{ err error }

func (p *parser) fail(at Span, format string, args ...any) {
	panic(mistake{p.formula.Errorf(at, format, args...)})
}

// attempt runs a step. If that fails, the parser is put back where it was.
func (p *parser) attempt(step func()) (err error) {
	before := p.place
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case mistake:
			p.place, err = before, cause.err
		default:
			panic(cause)
		}
	}()
	step()
	return nil
}

// ahead returns the token some places past the next one.
func (p *parser) ahead(places int) token { return p.tokens[min(p.at+places, len(p.tokens)-1)] }

func (p *parser) peek() token { return p.ahead(0) }

// previous returns the token that was taken last.
func (p *parser) previous() token { return p.tokens[max(0, p.at-1)] }

func (p *parser) take() token {
	next := p.peek()
	if next.kind != endToken {
		p.at++
	}
	return next
}

// is reports whether a token is any of some symbols or words, in any letter case.
func (t token) is(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(t.text, text) })
}

func (t token) isLetter() bool { return t.kind == wordToken && len(t.text) == 1 }

// accept takes the next token if it is any of these.
func (p *parser) accept(texts ...string) bool {
	if !p.peek().is(texts...) {
		return false
	}
	p.take()
	return true
}

// acceptPhrase takes the next tokens if they are these, in order.
func (p *parser) acceptPhrase(texts ...string) bool {
	for i, text := range texts {
		if !p.ahead(i).is(text) {
			return false
		}
	}
	p.at += len(texts)
	return true
}

// closing returns how far ahead the bracket lies that closes the one at some
// distance ahead. If none does, that is the distance of the end.
func (p *parser) closing(opening int) int {
	depth := 0
	for places := opening; ; places++ {
		switch next := p.ahead(places); {
		case next.is("(", "{"):
			depth++
		case next.is(")", "}"):
			depth--
		}
		if depth == 0 || p.ahead(places).kind == endToken {
			return places
		}
	}
}

// outermost lists the tokens inside the bracket at some distance ahead that are
// not inside a further one.
func (p *parser) outermost(opening int) (tokens []token) {
	end := p.closing(opening)
	for places := opening + 1; places < end; places++ {
		if p.ahead(places).is("(", "{") {
			places = p.closing(places)
			continue
		}
		tokens = append(tokens, p.ahead(places))
	}
	return tokens
}

// arguments counts those of the call whose name is some distance ahead.
func (p *parser) arguments(name int) int {
	count := 1
	for _, inside := range p.outermost(name + 1) {
		if inside.is(",") {
			count++
		}
	}
	return count
}

// isHead reports whether a letter, its brackets and then = lie some distance ahead.
func (p *parser) isHead(name int) bool {
	return p.ahead(name).isLetter() && p.ahead(name+1).is("(") && p.ahead(p.closing(name+1)+1).is("=")
}

// nested reads something one level further in.
func (p *parser) nested(read func() *Node) *Node {
	if p.nesting == maxNesting {
		p.fail(p.peek().span, "the formula is nested more than %d deep; flatten it", maxNesting)
	}
	p.nesting++
	node := read()
	p.nesting--
	return node
}

// enclosed reads something inside a bracket that has just been taken, and the
// bracket that closes it.
func (p *parser) enclosed(closer string, read func() *Node) *Node {
	opener, outside := p.previous(), p.place
	p.insideBars, p.onRightSide, p.openIndices = closer == "|", false, nil
	node := p.nested(read)
	if !p.accept(closer) {
		if next := p.peek(); next.kind != endToken && !next.is(".", ";", "=") {
			p.unexpected()
		}
		if closer == "|" {
			p.fail(opener.span, "this | is never closed; write an absolute value as |x|, "+
				"and \"d divides n\" as n mod d = 0")
		}
		p.fail(opener.span, "this bracket is never closed; add a %s", closer)
	}
	outside.at = p.at
	p.place = outside
	return node
}

// since returns the span from a token through the one that was taken last.
func (p *parser) since(start token) Span { return start.span.through(p.previous().span) }

// unexpected fails at the next token, which has no place where it stands.
func (p *parser) unexpected() {
	switch next := p.peek(); {
	case next.kind == endToken:
		p.fail(next.span, "the formula ends too soon; something must follow %q", p.previous().text)
	case next.is("...", ".."):
		p.fail(next.span, "summa does not guess what dots stand for; write each term, or Sum_{k=a..b} or Product_{k=a..b}")
	case next.is("[", "]"):
		p.fail(next.span, "square brackets have several meanings; write floor(x), or round brackets")
	case next.is("{"):
		p.fail(next.span, "braces have several meanings; write round brackets")
	case next.is("(") && p.ahead(1).is("mod"), next.is("mod") && p.previous().is("("):
		p.fail(next.span, "(mod m) may follow only a comparison, as in n == 1 (mod 4); write a remainder as (x) mod m")
	case next.is("|"):
		p.fail(next.span, "write an absolute value as |x|, and \"d divides n\" as n mod d = 0")
	case next.is("_"):
		p.fail(next.span, "write an index in brackets, as in a(n)")
	case next.is(")", "}"):
		p.fail(next.span, "this bracket was never opened; remove it, or add its partner")
	case next.kind == wordToken && !next.isLetter() && !isKeyword(next):
		p.unknownWord(next.text, next.span)
	default:
		p.fail(next.span, "%q cannot stand here; is an operator, a bracket or a comma missing?", next.text)
	}
}
