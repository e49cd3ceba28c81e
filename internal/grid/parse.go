package grid

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/summa/summa/internal/refusal"
)

// ParseAxes reads arguments such as "x=1..1e6", typed in any order, into one
// range for each axis of the named table. An axis with a default may be left out.
func ParseAxes(table string, axes []Axis, args []string) ([]Range, error) {
	ranges, given, err := parseGiven(table, axes, args)
	if err != nil {
		return nil, err
	}
	for i, axis := range axes {
		if !given[i] && !axis.Optional {
			return nil, refusal.Errorf("%s needs the axis %s; add %[2]s=%d..100, or one value", table, axis.Name,
				ranges[i].First)
		}
	}
	return ranges, CheckDomain(table, axes, ranges)
}

// ParseSome is ParseAxes where any axis may be left out. The range of such an
// axis holds its default, or else 0, or its least value if that is higher. The
// caller completes the ranges, and then calls CheckDomain.
func ParseSome(table string, axes []Axis, args []string) (ranges []Range, given []bool, err error) {
	ranges, given, err = parseGiven(table, axes, args)
	if err != nil {
		return nil, nil, err
	}
	for i, r := range ranges {
		if !r.From.IsSet() && r.First < axes[i].Min {
			return nil, nil, outsideDomain(table, axes[i], r)
		}
	}
	return ranges, given, nil
}

// CheckDomain refuses ranges that reach below the least value of an axis.
func CheckDomain(table string, axes []Axis, ranges []Range) error {
	limits, isEmpty, err := resolve(ranges)
	if err != nil {
		return err
	}
	for i, r := range ranges {
		if !r.From.IsSet() && r.First < axes[i].Min || !isEmpty && limits[i].low < axes[i].Min {
			return outsideDomain(table, axes[i], r)
		}
	}
	return nil
}

func outsideDomain(table string, axis Axis, r Range) error {
	return refusal.Errorf("%s: %s is defined for %s ≥ %d; start there", r, table, axis.Name, axis.Min)
}

func parseGiven(table string, axes []Axis, args []string) (ranges []Range, given []bool, err error) {
	var names []string
	for _, axis := range axes {
		start := max(axis.Min, axis.Default)
		names = append(names, axis.Name)
		ranges = append(ranges, Range{Name: axis.Name, First: start, Last: start})
	}
	given = make([]bool, len(axes))
	// The named arguments come first, since they decide what an unnamed one is for.
	var named, unnamed []string
	for _, arg := range args {
		if strings.Contains(arg, "=") && !strings.Contains(arg, "..=") || startsWithName.MatchString(arg) {
			named = append(named, arg)
		} else {
			unnamed = append(unnamed, arg)
		}
	}
	for position, arg := range slices.Concat(named, unnamed) {
		var axis int
		text := arg
		if position < len(named) {
			var name string
			name, text, _ = strings.Cut(arg, "=")
			axis, err = findAxis(table, names, given, strings.TrimSpace(name))
		} else {
			axis, err = onlyAxisLeft(axes, given, arg)
		}
		if err != nil {
			return nil, nil, err
		}
		given[axis] = true
		if ranges[axis], err = parseRange(text, names, axis); err != nil {
			return nil, nil, refusal.Errorf("%.60s: %w", arg, err)
		}
	}
	return ranges, given, nil
}

var startsWithName = regexp.MustCompile(`^\s*\pL+\s*=`)

func findAxis(table string, names []string, given []bool, name string) (int, error) {
	axis := slices.Index(names, name)
	if axis < 0 {
		return 0, refusal.Errorf("%s has no axis %.40q; %sits axes are %s",
			table, name, refusal.Suggest(name, names), strings.Join(names, ", "))
	}
	if given[axis] {
		return 0, refusal.Errorf("axis %s is given twice; give it one range, such as %[1]s=1..100", name)
	}
	return axis, nil
}

var startsLikeRange = regexp.MustCompile(`^[-(\s]*\d|\.\.`)

// onlyAxisLeft returns the axis that a range with no name must be for.
func onlyAxisLeft(axes []Axis, given []bool, arg string) (int, error) {
	var left []string
	found := 0
	for i, axis := range axes {
		if !given[i] && !axis.Optional {
			left = append(left, axis.Name)
			found = i
		}
	}
	switch {
	case len(left) == 0 || !startsLikeRange.MatchString(arg):
		return 0, refusal.Errorf("%.40q is not AXIS=RANGE; write it like %s=1..100, with no spaces", arg,
			axes[len(axes)-1].Name)
	case len(left) > 1:
		return 0, refusal.Errorf("%.40s could be for %s; name its axis, as in %s=%.40[1]s", arg,
			strings.Join(left, " or "), axes[found].Name)
	}
	return found, nil
}

// otherRangeForm matches the ways in which other programs write a range.
var otherRangeForm = regexp.MustCompile(`^(-?[\d_^e.]*\d)\s*(?:-|:|–|…|\.\.[.=]+|to)\s*(-?\w[\w^.]*)$`)

// parseRange reads the range of one of the named axes.
func parseRange(text string, names []string, axis int) (r Range, err error) {
	r.Name = names[axis]
	text = strings.TrimSpace(text)
	_, notOneNumber := ParseInteger(text)
	match := otherRangeForm.FindStringSubmatch(text)
	lacksDots := match != nil && notOneNumber != nil && !strings.Contains(match[1]+match[2], "..")
	if lacksDots && !isDifference(text, names[:axis]) {
		return r, fmt.Errorf("a range is written with two dots: %s=%.30s..%.30s", r.Name, match[1], match[2])
	}
	first, last, spans := strings.Cut(text, "..")
	if !spans {
		last = first
	}
	r.Spans = spans
	if r.First, r.From, err = parseEnd(first, names, axis); err != nil {
		return r, err
	}
	if r.Last, r.To, err = parseEnd(last, names, axis); err != nil {
		return r, err
	}
	if r.IsConstant() && r.Last < r.First {
		return r, fmt.Errorf("a range counts up: write %s=%d..%d", r.Name, r.Last, r.First)
	}
	return r, nil
}

// isDifference tells 100-n, which is a bound, from 1-n, which is more likely 1..n mistyped.
func isDifference(text string, earlier []string) bool {
	const greatestUsualStart = 2
	number, axis, _ := strings.Cut(text, "-")
	start, err := ParseNatural(strings.TrimSpace(number))
	return err == nil && start > greatestUsualStart && slices.Contains(earlier, strings.TrimSpace(axis))
}

// parseEnd reads one end of a range, which is either a constant or a bound.
func parseEnd(text string, names []string, axis int) (int64, Bound, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, Bound{}, fmt.Errorf("give one value or both ends, such as %s=7 or %[1]s=1..100", names[axis])
	}
	words := namesIn(text)
	if !slices.ContainsFunc(words, func(word string) bool { return slices.Contains(names, word) }) {
		value, err := ParseInteger(text)
		return value, Bound{}, err
	}
	for _, word := range words {
		if !slices.Contains(names[:axis], word) {
			return 0, Bound{}, fmt.Errorf("a range may follow only an earlier axis, and %.20s does not come before %s",
				word, names[axis])
		}
	}
	bound, err := parseBound(text)
	return 0, bound, err
}

// rangeForm matches AXIS=RANGE for any name, or a range with no name.
var rangeForm = regexp.MustCompile(`^\s*(\pL+\s*=[^=]*|-?\d[\d_eE^*+.,-]*(\.\.[^=]*)?|-?[a-z]\.\.[^=]+)$`)

// LooksLikeRange reports whether an argument is meant as a range, and not as a
// name, a path or a formula. A lone number is taken for a range.
func LooksLikeRange(arg string) bool { return rangeForm.MatchString(arg) }
