package plan

import (
	"math"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
)

// grouping returns how the format wants its rows grouped, if it does.
func (p *Plan) grouping() (format.Grouping, bool) {
	grouper, ok := p.Format.(format.Grouper)
	if !ok {
		return format.Grouping{}, false
	}
	return grouper.Grouping(&p.Schema), true
}

// countGroups returns how many groups a file of some weight has.
func countGroups(grouping format.Grouping, weight float64) int64 {
	usual := min(math.Ceil(weight/float64(grouping.Bytes)), float64(grouping.UsualGroups))
	fewest := math.Ceil(weight / float64(grouping.MaxBytes))
	return int64(min(max(usual, fewest), float64(grouping.MaxGroups)))
}

// checkGroups refuses parts that are surely too large for one file each, wherever they
// go. Where only a rough estimate says so, their groups may grow past the limit instead.
func (p *Plan) checkGroups() error {
	grouping, ok := p.grouping()
	if !ok {
		return nil
	}
	weight := float64(p.wanted.Count) * (1 + rowOverhead)
	if p.HasCloseDigits() {
		weight = p.wanted.Weight
	}
	first, last := p.WantedParts()
	if weight/float64(last-first+1) > float64(grouping.MaxBytes*grouping.MaxGroups) {
		return refusal.Errorf("%w", grouping.ErrTooLarge)
	}
	return nil
}
