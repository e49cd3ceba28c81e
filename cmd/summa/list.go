package main

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/catalog"
)

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "list [FAMILY]",
		Short:             "Show the families, with their axes, formulas, schemes and OEIS ids",
		Example:           "  summa list\n  summa list power\n  summa list A000108",
		Args:              atMost(1),
		ValidArgsFunction: completeFamily,
		RunE: func(_ *cobra.Command, args []string) error {
			var text strings.Builder
			if len(args) == 0 {
				listAll(&text)
			} else if family, err := catalog.Find(args[0]); err == nil {
				listFamily(&text, family)
			} else {
				return err
			}
			return printAligned(text.String())
		},
	}
}

// printAligned prints text whose tabs part columns.
func printAligned(text string) error {
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprint(out, text); err != nil {
		return err
	}
	return out.Flush()
}

func listAll(text *strings.Builder) {
	var ids strings.Builder
	for _, family := range catalog.Families() {
		if family.OEIS {
			fmt.Fprintf(&ids, "  %s\t%s\n", family.Name, family.Formula)
			continue
		}
		fmt.Fprintf(text, "%s(%s) = %s\n", family.Name, strings.Join(family.Axes, ", "), family.Formula)
		listUse(text, family)
	}
	fmt.Fprintf(text, "\nOEIS ids, each with the one axis n, as in 'summa gen A000045 n=0..15':\n%s", &ids)
}

func listUse(text *strings.Builder, family catalog.Family) {
	fmt.Fprintf(text, "  schemes\t%s\n", strings.Join(append([]string{"auto"}, family.Schemes...), ", "))
	fmt.Fprintf(text, "  example\tsumma gen %s %s\n", family.Name, family.Example)
}

func listFamily(text *strings.Builder, family catalog.Family) {
	fmt.Fprintf(text, "%s(%s) = %s\n", family.Name, strings.Join(family.Axes, ", "), family.Formula)
	listUse(text, family)
	for _, id := range catalog.Families() {
		if id.Of == family.Name {
			fmt.Fprintf(text, "  %s\t%s\n", id.Name, id.Formula)
		}
	}
}
