package formula

import (
	"fmt"
	"slices"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
)

func TestWorkersThatShareRowsChangeNoValueAndNoError(t *testing.T) {
	const rows = 200
	for _, text := range []string{
		"Sum_{k=0..n} (-k)^(n-k)*Stirling2(n,k)",
		"Sum_{k=0..n} binomial(n*k,n-k)",
		"floor(n^n/((n-150)*(n-151)*(n-170)))",
	} {
		// Assistants with one byte of memory fail at once.
		for _, memory := range []int64{1, 64 << 20} {
			planned, err := prepared(t, text, "n=0..199", engine.Config{Scheme: evaluateScheme, Workers: 4})
			if err != nil {
				t.Fatal(err)
			}
			e := planned.(*table).Solution.(*evaluator)
			e.crew.hire = func() *filler { return e.fillerWithin(memory) }
			alone, shared := batch.Batch{Kind: batch.Text}, batch.Batch{Kind: batch.Text}
			want := e.newFiller().fillAlone(t.Context(), &alone, 0, rows)
			got := e.newFiller().fillShared(t.Context(), &shared, 0, rows)
			if fmt.Sprint(got) != fmt.Sprint(want) || !slices.Equal(shared.Text, alone.Text) || alone.Len() < 150 {
				t.Errorf("%s: got %d rows and %v, want %d and %v", text, shared.Len(), got, alone.Len(), want)
			}
			if busy := e.crew.busy.Load(); busy != 0 {
				t.Errorf("%s: %d assistants were not given back", text, busy)
			}
		}
	}
}
