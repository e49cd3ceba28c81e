package guess

import (
	"context"
	"math/big"
	"time"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
)

// A Match is an id of the catalog that has some terms.
type Match struct {
	ID, Title string
	// First is the id's own index of the first of them.
	First int64
}

const (
	// leastToMatch is the fewest terms that say anything about an id.
	leastToMatch = 5
	// mostSkipped is how many of an id's first terms may have been left out.
	mostSkipped = 4
	// farthestOffset is the greatest offset that is tried as an id's own index.
	farthestOffset = 1000
	// patience bounds the time for one id, since a few have terms that take very long.
	patience = time.Second
)

// Matches returns the ids that have all the terms, at their offset or near the id's start.
// It compares residues modulo a random prime, so an id's long terms are never made.
func Matches(ctx context.Context, terms []*big.Int, offset int64) (matches []Match) {
	if len(terms) < leastToMatch {
		return nil
	}
	for _, family := range catalog.Families() {
		if !family.OEIS || len(family.Axes) != 1 {
			continue
		}
		if first, ok := locate(ctx, family.Name, terms, offset); ok {
			matches = append(matches, Match{ID: family.Name, Title: family.Title, First: first})
		}
	}
	return matches
}

// locate returns the index from which an id has the terms. An id that cannot be
// computed so far does not match.
func locate(ctx context.Context, id string, terms []*big.Int, offset int64) (first int64, ok bool) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	known, err := catalog.Open(definition.Spec{Family: id}, nil)
	if err != nil {
		return 0, false
	}
	axis := known.Axes()[0]
	var starts []int64
	if axis.Min <= offset && offset <= farthestOffset {
		starts = append(starts, offset)
	}
	for skipped := range int64(mostSkipped + 1) {
		starts = append(starts, axis.Min+skipped)
	}
	for _, start := range starts {
		// Almost every id differs at once, and is then spared a long range.
		if agrees(ctx, known, terms[:leastToMatch], start) && agrees(ctx, known, terms, start) {
			return start, true
		}
	}
	return 0, false
}

func agrees(ctx context.Context, known definition.Definition, terms []*big.Int, first int64) bool {
	indices := grid.Range{Name: known.Axes()[0].Name, First: first, Last: first + int64(len(terms)-1), Spans: true}
	oracle, err := known.Oracle(ctx, []grid.Range{indices}, 0)
	if err != nil {
		return false
	}
	cursor := oracle.Cursor()
	residue := make([]uint64, 1)
	for i, term := range terms {
		if cursor(ctx, residue, []grid.Point{{first + int64(i)}}) != nil || residue[0] != oracle.OfBig(term) {
			return false
		}
	}
	return true
}
