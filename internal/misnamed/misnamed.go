// Package misnamed notices a file whose name, such as b000045.txt, stands for another
// OEIS sequence than the one that was written to it.
//
// Many definitions give one sequence, so their names cannot settle it. Where the catalog
// knows the id, the first lines of the file are compared with that id's values.
package misnamed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
)

// A warning is worth only so much reading, and so long a wait.
const (
	maxTerms = 200
	maxBytes = 256 << 10
	patience = 2 * time.Second
)

var (
	nameOfID = regexp.MustCompile(`^[abAB](\d{6})(?:\D|$)`)
	oeisID   = regexp.MustCompile(`^[aA]\d{6}$`)
)

// Warning says how a file that was just written belies its name. It is empty if the name
// is not an id's, if the file agrees with it, or if that cannot be told quickly. The family
// is as it was typed, and is empty for other kinds of definition.
func Warning(ctx context.Context, path, family string, mod int64) string {
	match := nameOfID.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return ""
	}
	id := "A" + match[1]
	var reason string
	switch isSameID := strings.EqualFold(family, id); {
	case isSameID && mod != 0:
		reason = fmt.Sprintf("it holds residues modulo %d", mod)
	case isSameID:
	case oeisID.MatchString(family):
		reason = "it holds " + strings.ToUpper(family)
	default:
		reason = compareInTime(ctx, id, readTerms(path))
	}
	if reason == "" {
		return ""
	}
	return fmt.Sprintf("%s is named for %s, but %s; rename it, or check the definition", path, id, reason)
}

// terms are values at consecutive indices.
type terms struct {
	first  int64
	values []string
}

// readTerms returns the first terms of a b-file, and none of any other file.
func readTerms(path string) (t terms) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return t
	}
	file, err := os.Open(path)
	if err != nil {
		return t
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, maxBytes)) // whatever was read can be compared
	for line := range strings.Lines(string(start)) {
		line, isWhole := strings.CutSuffix(line, "\n")
		label, value, _ := strings.Cut(line, " ")
		index, err := strconv.ParseInt(label, 10, 64)
		if len(t.values) == 0 {
			t.first = index
		}
		if err != nil || !isWhole || index != t.first+int64(len(t.values)) || len(t.values) == maxTerms {
			break
		}
		t.values = append(t.values, value)
	}
	return t
}

// compareInTime does not wait for a long multiplication, which cannot be interrupted.
func compareInTime(ctx context.Context, id string, found terms) (reason string) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	done := make(chan string, 1)
	go func() {
		reason, err := compare(ctx, id, found)
		if errors.Is(err, refusal.Err) {
			reason = fmt.Sprintf("that has no such terms from index %d on", found.first)
		}
		done <- reason
	}()
	select {
	case reason = <-done:
	case <-ctx.Done():
	}
	return reason
}

// compare describes the first term that is not the id's. Its error is a refusal if the
// id has no terms at those indices, or only ones too long to have been read.
func compare(ctx context.Context, id string, found terms) (reason string, err error) {
	defer refusal.Recover(&err)
	spec := definition.Spec{Family: id}
	known, openErr := catalog.Open(spec, nil)
	if canCompare := openErr == nil && len(found.values) > 0; !canCompare {
		return "", nil
	}
	last := found.first + int64(len(found.values)-1)
	spec.Axes = []string{fmt.Sprintf("%s=%d..%d", known.Axes()[0].Name, found.first, last)}
	p, err := plan.New(ctx, spec, nil, "", plan.Options{})
	if err != nil {
		return "", err
	}
	if err := p.Prepare(ctx, split.Current); err != nil {
		return "", err
	}
	err = pool.EachRow(ctx, p, 1, func(point grid.Point, value *big.Int) bool {
		if have, want := found.values[point[0]-found.first], value.String(); have != want {
			reason = fmt.Sprintf("it has %s at index %d, where that has %s", abridge(have), point[0], abridge(want))
		}
		return reason == ""
	})
	return reason, err
}

func abridge(value string) string {
	const endLength = 12
	if len(value) <= 3*endLength {
		return value
	}
	return value[:endLength] + "..." + value[len(value)-endLength:]
}
