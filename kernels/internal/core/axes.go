package core

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Axis is one argument of a table.
type Axis struct {
	Name     string
	Min      int64 // the least value in the table's domain
	Optional bool
	Default  int64
}

// A Range is the values of one axis, both ends included.
type Range struct {
	Name        string
	First, Last int64
	EndsAt      string // an earlier axis, which then stands for Last
	Spans       bool   // typed with "..", even if it holds one value
}

// String writes the range in the one form that footers record.
func (r Range) String() string {
	switch {
	case r.EndsAt != "":
		return fmt.Sprintf("%s=%d..%s", r.Name, r.First, r.EndsAt)
	case r.Spans:
		return fmt.Sprintf("%s=%d..%d", r.Name, r.First, r.Last)
	}
	return fmt.Sprintf("%s=%d", r.Name, r.First)
}

// ParseAxes reads arguments such as "x=1..1e6", typed in any order, into one
// range for each axis of the named table.
func ParseAxes(table string, axes []Axis, args []string) ([]Range, error) {
	names := make([]string, len(axes))
	for i, axis := range axes {
		names[i] = axis.Name
	}
	ranges := make([]Range, len(axes))
	for _, arg := range args {
		name, text, ok := strings.Cut(arg, "=")
		if !ok {
			return nil, Refuse("%.40q is not AXIS=RANGE; write it like %s=1..100, with no spaces", arg, names[len(names)-1])
		}
		name = strings.TrimSpace(name)
		i := slices.Index(names, name)
		if i < 0 {
			return nil, Refuse("%s has no axis %.40q; %sits axes are %s", table, name, Suggest(name, names), strings.Join(names, ", "))
		}
		if ranges[i].Name != "" {
			return nil, Refuse("axis %s is given twice; give it one range, such as %s=1..100", name, name)
		}
		var err error
		if ranges[i], err = parseRange(name, text, names[:i], names[i:]); err != nil {
			return nil, Refuse("%.60s: %w", arg, err)
		}
	}
	for i, axis := range axes {
		switch {
		case ranges[i].Name == "" && !axis.Optional:
			return nil, Refuse("%s needs the axis %s; add %s=%d..100, or one value", table, axis.Name, axis.Name, axis.Min)
		case ranges[i].Name == "":
			ranges[i] = Range{Name: axis.Name, First: axis.Default, Last: axis.Default}
		case ranges[i].First < axis.Min:
			return nil, Refuse("%s: %s is defined for %s ≥ %d; start there", ranges[i], table, axis.Name, axis.Min)
		}
	}
	return ranges, nil
}

var otherRangeForm = regexp.MustCompile(`^([\d_^e.]*\d)\s*(?:-|:|–|…|\.\.[.=]+|to)\s*(\w[\w^.]*)$`)

func parseRange(name, text string, earlier, later []string) (Range, error) {
	text = strings.TrimSpace(text)
	_, notOneNumber := ParseNatural(text)
	if m := otherRangeForm.FindStringSubmatch(text); m != nil && notOneNumber != nil && !strings.Contains(m[1], "..") {
		return Range{}, fmt.Errorf("a range is written with two dots: %s=%.30s..%.30s", name, m[1], m[2])
	}
	first, last, spans := strings.Cut(text, "..")
	first, last = strings.TrimSpace(first), strings.TrimSpace(last)
	r := Range{Name: name, Spans: spans}
	if first == "" || spans && last == "" {
		return r, fmt.Errorf("give one value or both ends, such as %s=7 or %s=1..100", name, name)
	}
	if slices.Contains(earlier, first) {
		return r, fmt.Errorf("only the end of a range may be an axis, as in %s=0..%s", name, first)
	}
	var err error
	if r.First, err = ParseNatural(first); err != nil {
		return r, err
	}
	switch {
	case !spans:
		r.Last = r.First
	case slices.Contains(earlier, last):
		r.EndsAt = last
	case slices.Contains(later, last):
		return r, fmt.Errorf("a range may end only at an earlier axis, and %s does not come before %s", last, name)
	default:
		if r.Last, err = ParseNatural(last); err == nil && r.Last < r.First {
			err = fmt.Errorf("a range counts up: write %s=%d..%d", name, r.Last, r.First)
		}
	}
	return r, err
}

var (
	scientificForm = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\.(\d+))?(?:[eE]\+?(\d+))?$`)
	offsetForm     = regexp.MustCompile(`^(.*(?:\^|\*\*|[eE]\+?)\d+)([-+]\d+)$`)
	powerForm      = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\^|\*\*)(\d+)$`)
)

// ParseNatural reads 1000000, 1_000_000, 1e6, 2.5e6, 10^6 or 10^6-1 exactly, up to 2^63-1.
func ParseNatural(text string) (int64, error) {
	const longest = 200 // bounds the arithmetic below
	tooLarge := fmt.Errorf("%.40s is too large; the limit is 9223372036854775807, which is 2^63-1", text)
	power := func(base *big.Int, exponent string) *big.Int {
		n, err := strconv.Atoi(exponent)
		if exponent != "" && (err != nil || n > 2*longest) {
			n = 2 * longest
		}
		return new(big.Int).Exp(base, big.NewInt(int64(n)), nil)
	}
	integer := func(digits string) *big.Int {
		n, _ := new(big.Int).SetString(strings.ReplaceAll(digits, "_", ""), 10)
		return n
	}
	if len(text) > longest {
		return 0, fmt.Errorf("%.20s... is too long to be a number up to 2^63-1", text)
	}
	// Only after a power is 10^9-1 sure not to be meant as a range.
	var value *big.Int
	plain, offset := text, "0"
	if m := offsetForm.FindStringSubmatch(text); m != nil {
		plain, offset = m[1], m[2]
	}
	if m := powerForm.FindStringSubmatch(plain); m != nil {
		value = power(integer(m[1]), m[2])
	} else if m := scientificForm.FindStringSubmatch(plain); m != nil {
		ten, fraction := big.NewInt(10), new(big.Int)
		value = integer(m[1] + m[2])
		value.Mul(value, power(ten, m[3])).QuoRem(value, power(ten, strconv.Itoa(len(m[2]))), fraction)
		// Without an exponent, 1.000 may be someone's thousand.
		if fraction.Sign() != 0 || m[2] != "" && m[3] == "" {
			return 0, fmt.Errorf("%s is not a whole number; write one like 15, 1_000 or 1.5e3, or a range like 1..5", text)
		}
	} else {
		return 0, notNatural(text)
	}
	if value.Add(value, integer(offset)).Sign() < 0 {
		return 0, notNatural(text)
	} else if !value.IsInt64() {
		return 0, tooLarge
	}
	return value.Int64(), nil
}

func notNatural(text string) error {
	switch {
	case strings.HasPrefix(text, "-"):
		return fmt.Errorf("%.40s is negative; write a natural number like 0 or 7, or a range like 0..7", text)
	case strings.Contains(text, ","):
		return fmt.Errorf("%.40s could be a list or one number; write a range like 100..200, or a number like 100_200", text)
	}
	return fmt.Errorf("%.40q is not a number; write it like 1000000, 1_000_000, 1e6 or 10^6, and a range like 1..100", text)
}
