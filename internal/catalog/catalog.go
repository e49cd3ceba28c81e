package catalog

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family"
	"github.com/summa/summa/internal/refusal"
)

// namedFamilies have engines of their own. Every other name is a line of catalog.txt.
var namedFamilies = []*family.Family{
	family.Power,
	family.Long,
	family.Factorial,
	family.Multifactorial,
	family.Rising,
	family.Falling,
	family.Superfactorial,
	family.Binomial,
	family.Multiset,
	family.Catalan,
	family.FussCatalan,
	family.Fibonacci,
	family.Zigzag,
	family.Polygonal,
}

var oeisID = regexp.MustCompile(`^[Aa]\d+$`)

// names lists the families, and then the OEIS ids.
func names() (all []string) {
	for _, f := range namedFamilies {
		all = append(all, f.Name)
	}
	for _, l := range lines() {
		all = append(all, l.name)
	}
	return all
}

// findName returns the entry of a name in any letter case, if there is one.
func findName(name string) (e entry, found bool, err error) {
	for _, f := range namedFamilies {
		if strings.EqualFold(f.Name, name) {
			return familyEntry(f, f.Name), true, nil
		}
	}
	for _, l := range lines() {
		if strings.EqualFold(l.name, name) {
			e, err = l.entry()
			return e, true, err
		}
	}
	return entry{}, false, nil
}

// lookup is findName with a refusal for a name that is not there.
func lookup(name string) (entry, error) {
	if e, found, err := findName(name); found {
		return e, err
	}
	if !oeisID.MatchString(name) {
		return entry{}, refusal.Errorf("there is no family %.40q; %s'summa list' shows them all", name, Suggest(name))
	}
	const idDigits = 6
	if number := strings.TrimLeft(name[1:], "0"); len(name[1:]) != idDigits && len(number) <= idDigits {
		return entry{}, refusal.Errorf("an OEIS id has six digits; did you mean A%0*s?", idDigits, number)
	}
	return entry{}, refusal.Errorf("the catalog does not have %.40s; paste the entry's formula instead, in quotes, "+
		"such as 'a(n) = 3*a(n-1) + 1, a(0) = 1'", name)
}

// catalog returns every entry.
func catalog() (entries []entry) {
	for _, name := range names() {
		e, err := lookup(name)
		if err != nil {
			panic(fmt.Sprintf("catalog.txt: %s: %v", name, err))
		}
		entries = append(entries, e)
	}
	return entries
}

// Suggest returns "did you mean X? " for the family nearest to a misspelt word, or "".
func Suggest(word string) string {
	return refusal.Suggest(word, slices.DeleteFunc(names(), oeisID.MatchString))
}

// IsName reports whether a word is a family's name or has the form of an OEIS id.
func IsName(word string) bool {
	return oeisID.MatchString(word) || slices.ContainsFunc(names(),
		func(name string) bool { return strings.EqualFold(name, word) })
}

// Gen returns the table of a family or an OEIS id, over axes such as "x=1..100".
func Gen(name string, axes []string, config engine.Config) (engine.Table, error) {
	e, err := lookup(name)
	if err != nil {
		return nil, err
	}
	return definition.Table(e, axes, config)
}
