package main

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/refusal"
)

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "list [FAMILY|ID|WORD...]",
		Short:             "Show the families and OEIS ids, or search their names",
		Example:           "  summa list\n  summa list power\n  summa list A000108\n  summa list trees",
		ValidArgsFunction: completeFamily,
		RunE: func(_ *cobra.Command, args []string) error {
			var text strings.Builder
			if err := list(&text, args); err != nil {
				return err
			}
			return printAligned(text.String())
		},
	}
}

func list(text *strings.Builder, args []string) error {
	if len(args) == 0 {
		listAll(text)
		return nil
	}
	query := strings.Join(args, " ")
	family, notFound := catalog.Find(query)
	if notFound == nil {
		listFamily(text, family)
		return nil
	}
	matches := catalog.Search(query)
	if len(matches) == 0 && catalog.IsName(query) {
		return notFound
	}
	if len(matches) == 0 {
		return refusal.Errorf("no name has %.40q in it; %s'summa list' shows them all, and gen takes any formula", query, catalog.Suggest(query))
	}
	for _, match := range matches {
		fmt.Fprintf(text, "%s\t%s\n", match.Name, match.Title)
	}
	return nil
}

// printAligned prints text whose tabs part columns.
func printAligned(text string) error {
	const padding = 2
	out := tabwriter.NewWriter(os.Stdout, 0, 0, padding, ' ', 0)
	if _, err := fmt.Fprint(out, text); err != nil {
		return err
	}
	return out.Flush()
}

func listAll(text *strings.Builder) {
	var ids strings.Builder
	for _, family := range catalog.Families() {
		if family.OEIS {
			fmt.Fprintf(&ids, "  %s\t%s\n", family.Name, family.Title)
		} else {
			describeFamily(text, family)
		}
	}
	fmt.Fprintf(text, "\nOEIS ids, each with the one axis n, as in 'summa gen A000045 n=0..15':\n%s", &ids)
}

func describeFamily(text *strings.Builder, family catalog.Family) {
	signature := fmt.Sprintf("%s(%s)", family.Name, strings.Join(family.Axes, ", "))
	if family.Title == family.Formula {
		fmt.Fprintf(text, "%s = %s\n", signature, family.Formula)
	} else {
		fmt.Fprintf(text, "%s: %s\n  formula\t%s\n", signature, family.Title, family.Formula)
	}
	if family.Layout != "" {
		fmt.Fprintf(text, "  layout\t%s\n", family.Layout)
	}
	fmt.Fprintf(text, "  schemes\t%s\n", strings.Join(append([]string{"auto"}, family.Schemes...), ", "))
	fmt.Fprintf(text, "  example\tsumma gen %s %s\n", family.Name, family.Example)
}

// listFamily describes a family, and lists the ids that are drawn from it.
func listFamily(text *strings.Builder, family catalog.Family) {
	describeFamily(text, family)
	for _, id := range catalog.Families() {
		if id.Of == family.Name {
			fmt.Fprintf(text, "  %s\t%s\n", id.Name, id.Formula)
		}
	}
}
