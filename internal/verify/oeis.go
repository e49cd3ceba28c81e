package verify

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/textfile"
)

// A rule is one of the OEIS's, for a b-file that is to be uploaded.
type rule string

const (
	ruleOffset  rule = "a b-file to start at the offset"
	ruleNoGaps  rule = "every index, in order"
	ruleASCII   rule = "ASCII, with no byte-order mark"
	ruleLF      rule = "lines that end in LF alone"
	ruleSpace   rule = "an index, one space and a value on each line"
	ruleDigits  rule = "plain digits with no leading zero"
	ruleNewline rule = "a newline after the last line"
	ruleLength  rule = "no value of more than 1,000 digits"
)

const (
	oeisMaxDigits = 1000
	// oeisMaxLine is more than the longest line that the check of the values reads.
	oeisMaxLine = 32 << 20
)

// withBrokenRules adds the rules that a b-file breaks to the result of checking its values.
func withBrokenRules(ctx context.Context, a attempt, found outcome, result error) error {
	if ctx.Err() != nil || isRefusal(result) && found.plan == nil {
		return result
	}
	r := ruleCheck{path: a.path, next: a.offset(found.plan) + a.shift}
	if err := r.read(ctx); err != nil {
		return inFile(a.path, err)
	}
	if len(r.lines) == 0 {
		return result
	}
	if result != nil {
		r.lines = slices.Insert(r.lines, 0, result.Error())
	}
	return &failure{lines: r.lines}
}

// offset returns the table's index at which a b-file must start. An id has its own.
// For any other definition it is the start of the range, if one is given.
func (a attempt) offset(p *plan) int64 {
	if p != nil && p.placing == byNumber {
		return 0
	}
	axis := len(a.axes) - 1
	if p != nil && p.placing == byAxes {
		axis = p.indices[0].axis
	}
	if idInName(a.Spec().Family) != "" {
		if untyped, err := definition.Columns(a.Definition, nil); err == nil {
			return untyped[axis].First
		}
	}
	return a.axes[axis].First
}

// A ruleCheck reads the very bytes of a file, which the readers of values forgive.
type ruleCheck struct {
	path   string
	line   int64
	next   int64 // the index that is due
	hasRow bool
	broken []rule
	lines  []string // a message for each of them
}

func (r *ruleCheck) breaks(broken rule, format string, args ...any) {
	if !slices.Contains(r.broken, broken) {
		r.broken = append(r.broken, broken)
		what := fmt.Sprintf(format, args...)
		r.lines = append(r.lines, fmt.Sprintf("%s: line %d: %s; the OEIS asks for %s", r.path, r.line, what, broken))
	}
}

func (r *ruleCheck) read(ctx context.Context) error {
	const reportEvery = 1 << 10 // lines
	handle, size, err := openRegular(r.path)
	if err != nil {
		return err
	}
	defer func() { _ = handle.Close() }()
	text, isPacked, err := textfile.Unpack(handle)
	if err != nil {
		return err
	}
	if isPacked {
		size = 0 // The length of the text is not known.
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, oeisMaxLine)
	lines.Split(splitAfterLineEnd)
	var done int
	for lines.Scan() {
		r.line++
		line := lines.Bytes()
		// In UTF-16 every other rule would seem broken too.
		if bytes.IndexByte(line, 0) >= 0 {
			r.breaks(ruleASCII, "the text has zero bytes, as UTF-16 does")
			return nil
		}
		r.checkRow(r.checkCharacters(line))
		done += len(line)
		if r.line%reportEvery != 0 {
			continue
		}
		if err := progress.Report(ctx, "checking the OEIS's rules", float64(done), float64(size)); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		r.line++
		r.breaks(ruleSpace, "the line is over %d MiB long", oeisMaxLine>>20)
		return nil
	}
	return lines.Err()
}

// splitAfterLineEnd is a bufio.SplitFunc that keeps each line's LF, CRLF or CR.
func splitAfterLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n") + 1
	switch {
	case end == 0 && atEOF && len(data) > 0:
		end = len(data)
	case end == 0 || data[end-1] == '\r' && end == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end-1:], []byte("\r\n")):
		end++
	}
	return end, data[:end], nil
}

// checkCharacters returns a line without its end, or any byte-order mark.
func (r *ruleCheck) checkCharacters(line []byte) []byte {
	line, hasMark := bytes.CutPrefix(line, []byte("\ufeff"))
	if hasMark {
		r.breaks(ruleASCII, "it starts with a byte-order mark")
	}
	if at := slices.IndexFunc(line, func(b byte) bool { return b >= utf8.RuneSelf }); at >= 0 {
		r.breaks(ruleASCII, "it has the character %+.1q", line[at:])
	}
	line, hasLF := bytes.CutSuffix(line, []byte{'\n'})
	line, hasCR := bytes.CutSuffix(line, []byte{'\r'})
	if hasCR {
		r.breaks(ruleLF, "it has a carriage return (CR)")
	} else if !hasLF {
		r.breaks(ruleNewline, "the file ends within the line")
	}
	return line
}

func (r *ruleCheck) checkRow(line []byte) {
	fields := bytes.Fields(line)
	if len(fields) == 0 || fields[0][0] == '#' {
		return
	}
	if len(fields) != 2 || len(fields[0])+len(" ")+len(fields[1]) != len(line) || line[len(fields[0])] != ' ' {
		r.breaks(ruleSpace, "it is %.40q", line)
	}
	if len(fields) < 2 {
		return
	}
	indexText, _, _ := textfile.ParseInteger(fields[0]) // What is no number fails below too.
	index, err := textfile.ParseIndex(indexText)
	if err != nil {
		r.breaks(ruleSpace, "it is %.40q", line)
		return
	}
	for _, field := range fields[:2] {
		if !textfile.IsCanonical(field) {
			r.breaks(ruleDigits, "it has %.40q", field)
		}
	}
	switch {
	case index == r.next:
	case r.hasRow:
		r.breaks(ruleNoGaps, "the index is %d, where %d is due", index, r.next)
	default:
		r.breaks(ruleOffset, "the first index is %d, and the offset is %d", index, r.next)
	}
	r.next = index + 1
	r.hasRow = true
	if value, _, _ := textfile.ParseInteger(fields[1]); len(absolute(value)) > oeisMaxDigits {
		r.breaks(ruleLength, "the value at %d has %d digits", index, len(absolute(value)))
	}
}
