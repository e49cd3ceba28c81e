package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode"
)

// A scope says what each letter stands for at some place in a tree.
type scope struct {
	*parser
	slots  map[string]int
	x      string // the variable of a series, or ""
	depth  int    // how many sums and products are around the place
	inRule bool   // unless in a first value or a series
	whole  *Node  // the tree that is being bound
}

// bind returns a copy of a tree in which each letter has its meaning.
func (s scope) bind(node *Node) *Node {
	bound := *node
	bound.Args = slices.Clone(node.Args)
	switch {
	case node.Op == Variable:
		return s.bindLetter(node)
	case node.Op == Power && s.isEulersNumber(node.Args[0]):
		return newCall(Exp, node.Span, s.bind(node.Args[1]))
	case node.Op == Sum || node.Op == Product:
		inner := s.enter(node)
		bound.Slot = inner.slots[node.Name]
		bound.Args = []*Node{s.bind(node.Args[0]), s.bind(node.Args[1]), inner.bind(node.Args[2])}
		s.requireNumbers(bound.Args[:2], "a bound")
		return &bound
	}
	for i, arg := range node.Args {
		bound.Args[i] = s.bind(arg)
	}
	if node.Op == Mod {
		s.requireNumbers(bound.Args, "an argument of mod")
	} else if node.Op == Call && !node.Function.TakesSeries() {
		s.requireNumbers(bound.Args, "an argument of "+node.Function.String())
	}
	return &bound
}

// enter returns the scope of the body of a sum or a product.
func (s scope) enter(sum *Node) scope {
	if _, isTaken := s.slots[sum.Name]; isTaken || sum.Name == s.x {
		s.fail(sum.Span, "the index %s is also used outside this sum or product; "+
			"put brackets around all that it adds or multiplies, "+
			"as in Sum_{k=0..n} (1 + k), or give it another letter", sum.Name)
	}
	s.slots = maps.Clone(s.slots)
	s.slots[sum.Name] = firstIndexSlot + s.depth
	s.depth++
	s.formula.Slots = max(s.formula.Slots, firstIndexSlot+s.depth)
	return s
}

func (s scope) isEulersNumber(node *Node) bool {
	_, isIndex := s.slots["e"]
	return s.formula.IsSeries() && node.Op == Variable && node.Name == "e" && !isIndex
}

func (s scope) requireNumbers(nodes []*Node, role string) {
	for _, node := range nodes {
		if s.x != "" && node.IsSeries() {
			s.fail(node.Span, "%s must be a number, and this is a series in %s", role, s.x)
		}
	}
}

func (s scope) bindLetter(letter *Node) *Node {
	if slot, ok := s.slots[letter.Name]; ok {
		return &Node{Op: Variable, Slot: slot, Name: letter.Name, Span: letter.Span}
	}
	if letter.Name == s.x {
		return &Node{Op: X, Name: letter.Name, Span: letter.Span}
	}
	text, at := s.formula.Text, letter.Span
	// The letter may be half of a word that was read as a product.
	isLetter := func(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }
	var word Span
	word.Start = len(strings.TrimRightFunc(text[:at.Start], isLetter))
	word.End = len(text) - len(strings.TrimLeftFunc(text[at.End:], isLetter))
	isIndex := s.whole.Contains(func(node *Node) bool {
		return (node.Op == Sum || node.Op == Product) && node.Name == letter.Name
	})
	switch {
	case word != at:
		s.unknownWord(text[word.Start:word.End], word)
	case isIndex:
		s.fail(at, "a sum or a product takes in only the product after it, so this %s is outside; add brackets, "+
			"as in Sum_{k=0..n} (1 + k)", letter.Name)
	case strings.HasPrefix(text[at.End:], "("):
		s.fail(at, "summa does not know the function %s; write out what it stands for, "+
			"such as Fibonacci(n) or Catalan(n)", letter.Name)
	case s.x != "":
		s.fail(at, "%s has no value; this series is in %s, "+
			"and any other letter must be the index of a sum or a product", letter.Name, s.x)
	case slices.Contains(seriesVariables, letter.Name):
		s.fail(at, "%s has no value; write a sequence in n, "+
			"or start a generating function with \"G.f.:\" or \"E.g.f.:\"", letter.Name)
	case !s.inRule:
		s.fail(at, "%s has no value in a rule for one term; give a number, "+
			"or part this from the next rule with a comma", letter.Name)
	}
	known := slices.Sorted(maps.Keys(s.slots))
	s.fail(at, "%s has no value; only %s can be used here, so write a number in its place", letter.Name,
		strings.Join(known, " and "))
	return nil
}

// freeLetters lists the variables of an unbound tree that no sum or product in it binds.
func freeLetters(node *Node) (letters []string) {
	if node.Op == Variable {
		return []string{node.Name}
	}
	for i, arg := range node.Args {
		for _, letter := range freeLetters(arg) {
			isBound := (node.Op == Sum || node.Op == Product) && i == len(node.Args)-1 && letter == node.Name
			if !isBound && !slices.Contains(letters, letter) {
				letters = append(letters, letter)
			}
		}
	}
	return letters
}
