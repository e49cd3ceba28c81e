package refusal

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
)

// Figure writes an estimated count for a message.
func Figure(count float64) string {
	switch {
	case count < 1e12:
		return humanize.Comma(int64(count))
	case count > 1e300:
		return "over 1e300"
	}
	return strings.Replace(fmt.Sprintf("%.2g", count), "e+", "e", 1)
}

// Suggest returns "did you mean X? " for the name nearest to a misspelt word,
// or "" where none is near.
func Suggest(word string, names []string) string {
	word = strings.ToLower(word)
	// A name is near if it is one slip away, and one more for every four letters.
	best, bestDistance := "", len(word)/4+2
	for _, name := range names {
		distance := editDistance(word, strings.ToLower(name))
		// Three letters that start a name count as one slip.
		if len(word) >= 3 && strings.HasPrefix(name, word) {
			distance = min(distance, 1)
		}
		if distance < bestDistance && distance < max(len(name), len(word)) {
			best, bestDistance = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "? "
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := old[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
