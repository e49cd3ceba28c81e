package main

import (
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
)

// wrapHelp makes every command's help fit the terminal, which would otherwise
// break its long lines inside words.
func wrapHelp(root *cobra.Command) {
	write := root.HelpFunc()
	root.SetHelpFunc(func(command *cobra.Command, args []string) {
		out := command.OutOrStdout()
		var text strings.Builder
		command.SetOut(&text)
		write(command, args)
		command.SetOut(out)
		command.Print(wrapText(text.String(), terminalWidth(os.Stdout)))
	})
}

// hangingIndent matches a line up to where its last column starts.
var hangingIndent = regexp.MustCompile(`^( *\S.*?  +| *)`)

// narrowestColumn is the least width that is worth wrapping a column to.
const narrowestColumn = 24

// wrapText breaks long lines between words, and indents what follows to the line's
// last column. It leaves an example whole, so that it can be copied.
func wrapText(text string, width int) string {
	var wrapped strings.Builder
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(line) <= width || strings.HasPrefix(line, "  summa ") {
			wrapped.WriteString(line)
			continue
		}
		start := hangingIndent.FindString(line)
		used := utf8.RuneCountInString(start)
		indent := max(0, min(used, width-narrowestColumn))
		wrapped.WriteString(start)
		for i, word := range strings.Fields(line[len(start):]) {
			length := utf8.RuneCountInString(word)
			if used+length >= width {
				wrapped.WriteString("\n" + strings.Repeat(" ", indent))
				used = indent
			} else if i > 0 {
				wrapped.WriteString(" ")
				used++
			}
			wrapped.WriteString(word)
			used += length
		}
		wrapped.WriteString("\n")
	}
	return wrapped.String()
}
