package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	wordToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string // in ASCII, however it was typed
	span Span
	// afterSpace and afterBreak tell what parts the token from the one before.
	afterSpace, afterBreak bool
}

var (
	// A word is letters alone, so that 2n and n2^n part by themselves. The names
	// that hold digits are listed first, and an OEIS id is kept whole for its message.
	wordForm   = regexp.MustCompile(`^(?:(?i:stirlings?[12])|A\d{6}|[A-Za-z]+)`)
	numberForm = regexp.MustCompile(`^\d+(?:\.\d+)?`)
	symbolForm = regexp.MustCompile(`^(?:\.\.\.?|\*\*|<=|>=|==|!=|<>|[-+*/^!%(){}\[\]|=<>,;:._])`)
)

// plainForms maps pasted typography, and other languages' spellings, to the
// symbol or word that it looks like.
var plainForms = map[string]string{
	"−": "-", "–": "-", "‐": "-", "‑": "-", "·": "*", "⋅": "*", "∙": "*", "×": "*", "∗": "*", "÷": "/",
	"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "≡": "==", "…": "...",
	"∞": "oo", "∑": "Sum", "Σ": "Sum", "∏": "Product", "Π": "Product",
	"**": "^", "<>": "!=", "%": "mod",
}

// superscripts holds the raised digits, each at the place of its value.
var superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")

// lex cuts the text into tokens, of which the last is an endToken.
func (p *parser) lex() {
	text := p.formula.Text
	var next token
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		// Format characters are invisible: the byte-order mark, and zero-width spaces.
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
			next.afterSpace = true
			next.afterBreak = next.afterBreak || r == '\n' || r == '\r'
			at += size
			continue
		}
		if digits, length := readSuperscript(text[at:]); length > 0 {
			span := Span{at, at + length}
			p.tokens = append(p.tokens,
				token{kind: symbolToken, text: "^", span: span},
				token{kind: symbolToken, text: "(", span: span},
				token{kind: numberToken, text: digits, span: span},
				token{kind: symbolToken, text: ")", span: span})
			at, next = span.End, token{}
			continue
		}
		typed := firstMatch(text[at:], wordForm, numberForm, symbolForm)
		if typed == "" {
			typed = text[at : at+size]
			if plainForms[typed] == "" {
				p.fail(Span{at, at + size}, "%q has no meaning in a formula; write it with + - * / ^ ! and brackets",
					typed)
			}
		}
		next.span = Span{at, at + len(typed)}
		next.text = typed
		if plain, ok := plainForms[typed]; ok {
			next.text = plain
		}
		next.kind = kindOf(next.text)
		p.tokens = append(p.tokens, next)
		at, next = next.span.End, token{}
	}
	end := len(strings.TrimRightFunc(text, unicode.IsSpace))
	p.tokens = append(p.tokens, token{span: Span{end, end}})
}

func firstMatch(text string, forms ...*regexp.Regexp) string {
	for _, form := range forms {
		if match := form.FindString(text); match != "" {
			return match
		}
	}
	return ""
}

func kindOf(text string) tokenKind {
	switch first := rune(text[0]); {
	case unicode.IsDigit(first):
		return numberToken
	case unicode.IsLetter(first):
		return wordToken
	}
	return symbolToken
}

// readSuperscript returns the raised digits that start a text, and their length in bytes.
func readSuperscript(text string) (digits string, length int) {
	for _, r := range text {
		value := 0
		for value < len(superscripts) && superscripts[value] != r {
			value++
		}
		if value == len(superscripts) {
			break
		}
		digits += string(rune('0' + value))
		length += utf8.RuneLen(r)
	}
	return digits, length
}
