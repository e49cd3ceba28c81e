package linear

import (
	"context"
	"fmt"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// A filler keeps the last few terms, as words or in limbs, and steps on from them.
type filler struct {
	*solution
	words   wordState
	limbs   limbState
	inLimbs bool
	// next is the index of the term that a step makes, if isSet.
	next  int64
	isSet bool
	// hasFailed is set once the recurrence is known not to give the term at failedAt.
	hasFailed bool
	failedAt  int64

	checker *checker         // for a guessed recurrence
	reducer *decimal.Reducer // for exact terms under a modulus
	plain   engine.Filler
	meter   meter.Meter
}

func newFiller(s *solution) *filler {
	f := &filler{solution: s}
	modulus := uint64(0)
	if s.onResidues {
		modulus = s.Config.Mod
	} else if s.Config.Mod != 0 {
		f.reducer = decimal.NewReducer(s.Config.CPU, s.Config.Mod)
	}
	f.words = newWordState(s.Relation, modulus)
	f.limbs = newLimbState(s.Relation, s.Config.CPU)
	if s.oracle != nil {
		f.checker = newChecker(s.Config.CPU, s.oracle, s.High[0])
	}
	return f
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	for count > 0 {
		n := f.Low[0] + first
		var made int64
		var err error
		switch {
		case n < f.From:
			made = problem.RowsBefore(f.From, n, count)
			err = f.evaluate(ctx, out, first, made)
		case f.hasFailed && n >= f.failedAt:
			made = count
			err = f.evaluate(ctx, out, first, made)
		case f.hasFailed:
			made, err = f.recur(ctx, out, n, problem.RowsBefore(f.failedAt, n, count))
		default:
			made, err = f.recur(ctx, out, n, count)
		}
		if err != nil {
			return err
		}
		first += made
		count -= made
	}
	return nil
}

func (f *filler) evaluate(ctx context.Context, out *batch.Batch, first, count int64) error {
	if f.plain == nil {
		f.plain = f.Plain()
	}
	return f.plain.Fill(ctx, out, first, count)
}

// recur appends the terms from n on, and returns how many. They are fewer than count only
// if the recurrence has failed.
func (f *filler) recur(ctx context.Context, out *batch.Batch, n, count int64) (int64, error) {
	if err := f.seek(ctx, n); err != nil || !f.isSet {
		return 0, err
	}
	err := f.advance(ctx, out, n+count, "stepping the recurrence")
	return f.next - n, err
}

// seek makes n the next index, unless the recurrence fails before it.
func (f *filler) seek(ctx context.Context, n int64) error {
	if !f.isSet || n < f.next || f.next < f.From {
		f.set(f.From, f.First)
	}
	if f.jumper != nil && f.jumper.isQuicker(n-f.next, n) {
		terms, err := f.jumper.termsBefore(ctx, n)
		if err != nil {
			return err
		}
		f.set(n, terms)
	}
	return f.advance(ctx, nil, n, "stepping to the first row")
}

func (f *filler) set(next int64, terms []*big.Int) {
	f.next, f.isSet = next, true
	f.inLimbs = !f.words.set(terms)
	if f.inLimbs {
		f.limbs.set(terms)
	}
}

// advance steps until end is the next index, or the recurrence fails. It appends the
// terms unless out is nil.
func (f *filler) advance(ctx context.Context, out *batch.Batch, end int64, activity string) error {
	start := f.next
	// Past the greatest index, end and next wrap around alike, so only their difference is used.
	for f.isSet && f.next != end {
		var work int64
		if f.inLimbs {
			work = f.stepLimbs(ctx, out)
		} else {
			work = f.stepWords(ctx, out, end)
		}
		if !f.meter.Due(work) {
			continue
		}
		if err := progress.Report(ctx, activity, float64(f.next-start), float64(end-start)); err != nil {
			return err
		}
		if err := f.checkLimits(end); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// stepWords makes a run of terms, and returns the work. If one does not fit, or the
// recurrence fails there, it moves to limbs, which find out which.
func (f *filler) stepWords(ctx context.Context, out *batch.Batch, end int64) (work int64) {
	wanted := int(min(end-f.next, wordRun))
	terms := f.words.run(f.next, wanted)
	if out != nil {
		for i := 0; f.checker != nil && i < len(terms); i++ {
			if !f.checker.acceptsWord(ctx, f.next+int64(i), terms[i]) {
				f.distrust(ctx, f.next+int64(i))
				terms = terms[:i]
			}
		}
		words := out.GrowWords(len(terms))
		for i, term := range terms {
			words[i] = uint64(term)
		}
		if modulus := int64(f.Config.Mod); f.reducer != nil {
			for i, term := range terms {
				rest := term % modulus
				words[i] = uint64(rest + rest>>63&modulus)
			}
		}
	}
	f.next += int64(len(terms))
	if len(terms) < wanted && f.isSet {
		f.limbs.set(f.words.window())
		f.inLimbs = true
	}
	return int64(wanted * (f.Order() + 1))
}

// stepLimbs makes one term, and returns the work.
func (f *filler) stepLimbs(ctx context.Context, out *batch.Batch) (work int64) {
	term, ok := f.limbs.step(f.next)
	if !ok || out != nil && f.checker != nil && !f.checker.accepts(ctx, f.next, term) {
		f.distrust(ctx, f.next)
		return 0
	}
	f.next++
	switch {
	case out == nil:
	case f.reducer != nil:
		out.AppendWord(f.reducer.Of(term))
	case term.IsNegative:
		out.AppendNegated(&term.Magnitude)
	default:
		out.AppendNumber(&term.Magnitude)
	}
	const overhead = 32 // of one product, in limbs
	return int64((len(term.Magnitude.Limbs()) + overhead) * (f.Order() + 1))
}

// distrust leaves the rows from n on to the evaluator.
func (f *filler) distrust(ctx context.Context, n int64) {
	f.isSet = false
	if ctx.Err() == nil { // A check that was cancelled says nothing of the recurrence.
		f.hasFailed, f.failedAt = true, n
	}
}

// checkLimits fails if the terms have grown too long, or if the way to an index is.
func (f *filler) checkLimits(end int64) error {
	const limbDigits, limbBytes = 8, 4
	// A step of the limit is about a nanosecond, in which a kernel passes this many limbs.
	const limbsPerStep = 4
	// Besides the terms that are kept, a step works on this many numbers.
	const workingNumbers = 4
	limbs := 0
	if f.inLimbs {
		limbs = f.limbs.longest()
	}
	switch {
	case limbDigits*(limbs-1) >= engine.MaxDigits:
		return errTooLong(f.next - 1)
	case int64(limbBytes*limbs*(f.Order()+workingNumbers)) > f.Config.MaxMemory && f.Config.MaxMemory > 0:
		return fmt.Errorf("the terms before n=%d pass --max-memory; raise it, or end the range sooner", f.next)
	case float64(end-f.next)*float64(1+limbs/limbsPerStep) > engine.MaxSteps:
		return fmt.Errorf("reaching n=%d takes over 10^11 steps, with no shortcut, "+
			"on terms of %s digits and more; start lower",
			end, refusal.Figure(float64(max(1, limbDigits*(limbs-1)))))
	}
	return nil
}

func errTooLong(n int64) error {
	return fmt.Errorf("the value at n=%d has more than 10,000,000 digits, which is the limit; end the range sooner, "+
		"or use --mod", n)
}
