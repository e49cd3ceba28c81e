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
	command := &cobra.Command{
		Use:               "list [FAMILY|ID|WORD...]",
		Short:             "Show the families and OEIS ids, or search their names",
		Example:           "  summa list\n  summa list power\n  summa list A000108\n  summa list trees --json",
		ValidArgsFunction: completeFamily,
	}
	asJSON := command.Flags().Bool("json", false, "print a JSON array, with an object for each name")
	command.RunE = func(_ *cobra.Command, args []string) error {
		families, isNamed, err := findFamilies(args)
		if err != nil {
			return err
		}
		var text strings.Builder
		switch {
		case *asJSON:
			return printJSON(familiesAsJSON(families))
		case len(args) == 0:
			listAll(&text)
		case isNamed:
			listFamily(&text, families[0])
		default:
			for _, match := range families {
				fmt.Fprintf(&text, "%s\t%s\n", match.Name, match.Title)
			}
		}
		return printAligned(text.String())
	}
	return command
}

// findFamilies returns the one that the arguments name, or else all that match them.
func findFamilies(args []string) (families []catalog.Family, isNamed bool, err error) {
	if len(args) == 0 {
		return catalog.Families(), false, nil
	}
	query := strings.Join(args, " ")
	family, notFound := catalog.Find(query)
	if notFound == nil {
		return []catalog.Family{family}, true, nil
	}
	matches := catalog.Search(query)
	switch {
	case len(matches) > 0:
		return matches, false, nil
	case catalog.IsName(query):
		return nil, false, notFound
	}
	return nil, false, refusal.Errorf("no name has %.40q in it; %s'summa list' shows them all, and gen takes any formula",
		query, catalog.Suggest(query))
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
