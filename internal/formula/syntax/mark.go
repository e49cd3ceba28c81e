package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Span is a stretch of a formula's text, in bytes from its start.
type Span struct{ Start, End int }

func (s Span) through(other Span) Span {
	return Span{min(s.Start, other.Start), max(s.End, other.End)}
}

const (
	// shownWidth is the most characters of a formula that a message shows.
	shownWidth = 76
	// shownBefore is how many of those come before the mark, in a longer formula.
	shownBefore = 30
)

// Errorf returns an error that shows the formula, with a mark under a span. The
// caller decides whether it is a refusal.
func (f *Formula) Errorf(at Span, format string, args ...any) error {
	return fmt.Errorf("%w\n%s", fmt.Errorf(format, args...), mark(f.Text, at))
}

// Source returns the text of a span for a message, on one line and cut short if long.
func (f *Formula) Source(at Span) string {
	const longest = 60
	source := []rune(strings.Map(printable, f.Text[at.Start:at.End]))
	if len(source) > longest {
		return string(source[:longest]) + "..."
	}
	return string(source)
}

// mark returns two indented lines: the text around a span, and carets under it.
func mark(text string, at Span) string {
	line := []rune(strings.Map(printable, text))
	start := utf8.RuneCountInString(text[:at.Start])
	length := utf8.RuneCountInString(text[at.Start:at.End])
	if cut := min(start-shownBefore, len(line)-shownWidth); cut > len("...") {
		line = append([]rune("..."), line[cut+len("..."):]...)
		start -= cut
	}
	if len(line) > shownWidth+len("...") {
		line = append(line[:shownWidth], []rune("...")...)
	}
	length = max(1, min(length, len(line)-start))
	return "  " + string(line) + "\n  " + strings.Repeat(" ", start) + strings.Repeat("^", length)
}

// printable keeps line breaks and control codes out of a message.
func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}
