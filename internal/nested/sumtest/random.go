package sumtest

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/nested/model"
)

// randomExpression draws from the whole grammar, faults included.
func randomExpression(t *rapid.T, names []string, depth int) string {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "leaf") == 0 {
		if rapid.IntRange(0, 2).Draw(t, "number") == 0 {
			return fmt.Sprintf("(%d)", rapid.IntRange(-2, 4).Draw(t, "value"))
		}
		return rapid.SampledFrom(names).Draw(t, "name")
	}
	form := rapid.SampledFrom([]string{
		"(%s+%s)", "(%s-%s)", "(%s*%s)", "(%s/%s)", "(%s%%%s)", "min(%s,%s)", "max(%s,%s)",
		"abs(%s-%s)", "(%s<%s)", "(%s==%s)", "(%s&&%s)", "(!%s+%s)", "(%s ? %s : 2)",
		"(j%%2 ? %s : %s)", "(isqrt(%s)-%s)", "(%s^2-%s)", "(2^min(%s,3)+%s)",
	}).Draw(t, "form")
	return fmt.Sprintf(form, randomExpression(t, names, depth-1), randomExpression(t, names, depth-1))
}

// randomAffine draws the kind of bound that suits the polynomial engines.
func randomAffine(t *rapid.T, state []string, leastSlope, mostSlope int) string {
	text := rapid.SampledFrom([]string{"0", "1", "-1", "2", "j", "x", "n-j", "j%2", "n-j-2"}).Draw(t, "offset")
	for _, name := range state {
		text += fmt.Sprintf("+%d*%s", rapid.IntRange(leastSlope, mostSlope).Draw(t, "slope"), name)
	}
	return text
}

// RandomSpec draws a small sum. Between them, the kinds of bound suit every engine.
func RandomSpec(t *rapid.T) model.Spec {
	pick := func(label string, texts ...string) string { return rapid.SampledFrom(texts).Draw(t, label) }
	state := strings.Fields(pick("state", "i", "sum", "i", "", "prev i", "sum i", "prod", "i sum prev prod"))
	visible := slices.Concat(state, strings.Fields(pick("axes", "j", "(n-j)", "x", "n x j")))
	spec := model.Spec{
		First: pick("first", "0..x", "1..x", "-2..1", "x..x+1", "0..n", "x-n..2", "1..1", "0..2/(x-1)", "x/3..x/2"),
		Lower: "0",
		Term:  pick("term", "1", "10^30", "x+n", "0", "-3", "(n-2)*10^90"),
	}
	if len(state) > 0 && rapid.Bool().Draw(t, "varying term") {
		form := pick("term", "v^2", "v+3", "v*(v+1)/2", "v*v*10^25+j", "v/2+2", "v",
			"3-2*v", "(1-v)*2^62", "(v%2*2-1)*2^127")
		spec.Term = strings.ReplaceAll(form, "v", state[0])
	}
	switch rapid.IntRange(0, 6).Draw(t, "kind") {
	case 0:
		spec.Upper = randomAffine(t, state, 0, 2)
	case 1:
		spec.Lower, spec.Upper = randomAffine(t, state, -1, 1), randomAffine(t, state, -1, 2)
	case 2:
		spec.Lower = randomExpression(t, visible, 1)
		spec.Upper = spec.Lower + "+" + randomAffine(t, nil, 0, 0)
	case 3:
		spec.Upper = randomExpression(t, visible, 2)
	case 4:
		spec.Lower, spec.Upper = randomExpression(t, visible, 1), randomExpression(t, visible, 2)
	case 5:
		name := append(state, "j")[0]
		spec.Lower = strings.ReplaceAll(pick("lower", "0", "v/2", "v%2", "-v/3", "v-1"), "v", name)
		upper := pick("upper", "v+v/j", "v/2+1", "v+v%3", "3*v/2", "2-v/-2", "v%2==1")
		spec.Upper = strings.ReplaceAll(upper, "v", name)
	default:
		spec.Upper, spec.Term = randomExpression(t, visible, 2), randomExpression(t, visible, 2)
	}
	return spec
}
