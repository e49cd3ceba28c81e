package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/guess"
	"github.com/summa/summa/internal/refusal"
)

// largestOffset leaves room, within a word, for the indices that follow it.
const largestOffset = 1_000_000_000_000_000_000

func newGuessCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "guess TERMS|FILE",
		Short: "Guess a formula from the first terms of a sequence",
		Long: fmt.Sprintf(`Look for a polynomial, a rational generating function or a linear recurrence that
gives the terms, and print it as a formula that gen accepts. It is a guess, and
no proof. With too little evidence, print no formula and exit with status 1.

Type the terms between commas or spaces, or name a file that verify reads, or -
for standard input. At most the first %d terms are read.`, guess.MaxTerms),
		Example: `  summa guess 1,1,2,5,14,42,132,429,1430,4862
  summa guess 1 4 9 16 25 36 --offset 1
  summa gen "$(summa guess b000045.txt)" n=0..1000`,
	}
	offset := command.Flags().Int64("offset", 0, "the index `N` of the first term (default 0, or the file's first index)")
	column := command.Flags().String("column", "", "the file's column of terms, by `NAME` or by number from 1")
	command.RunE = func(_ *cobra.Command, args []string) error {
		terms, err := readTerms(args, *column)
		if err != nil {
			return err
		}
		if command.Flags().Changed("offset") {
			terms.First = *offset
		}
		if terms.First < -largestOffset || terms.First > largestOffset {
			return refusal.Errorf("the first index is %d; give an --offset from -10^18 to 10^18", terms.First)
		}
		return printGuess(command, terms)
	}
	return command
}

// readTerms takes a lone argument for a file if it exists, or if it looks like a path.
func readTerms(args []string, column string) (guess.Terms, error) {
	typed, err := guess.Parse(strings.Join(args, " "))
	if len(args) == 1 {
		_, statErr := os.Stat(args[0])
		looksLikePath := err != nil && fileName.MatchString(args[0])
		if statErr == nil || looksLikePath || args[0] == guess.StandardInput {
			return guess.Read(args[0], column)
		}
	}
	if err == nil && column != "" {
		err = refusal.Errorf("--column applies only to a file; drop it")
	}
	return typed, err
}

// printGuess keeps standard output for the formula, so that a script can hand it to gen.
func printGuess(command *cobra.Command, terms guess.Terms) error {
	if terms.Omitted != "" {
		command.PrintErrln("summa:", terms.Omitted)
	}
	found, err := guess.Formula(command.Context(), terms.Values, terms.First)
	if err == nil {
		if _, err := fmt.Println(found.Formula); err != nil {
			return err
		}
		command.PrintErrf("summa: this is a guess, not a proof: %d more terms agree, beyond the %d that fixed it\n",
			found.Agreeing, len(terms.Values)-found.Agreeing)
	}
	for _, match := range guess.Matches(command.Context(), terms.Values, terms.First) {
		command.PrintErrf("summa: the terms match %s from n=%d: %s\n", match.ID, match.First, match.Title)
	}
	return err
}
