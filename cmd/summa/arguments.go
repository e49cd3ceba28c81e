package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagForm matches what is meant as a flag after one dash, whether or not it is one:
// -j, -j4, -format=csv. Anything else with a dash, such as -5..5 or -n^2, is not.
var flagForm = regexp.MustCompile(`^-[A-Za-z]+\d*(-[A-Za-z]{2,})*(=.*)?$`)

// protectDashes moves a command's arguments after "--" if any of them starts with
// a minus sign, which the flag parser would otherwise take for a flag.
func protectDashes(root *cobra.Command, args []string) []string {
	if len(args) == 0 {
		return args
	}
	command, _, err := root.Find(args[:1])
	if err != nil || command == root {
		return args
	}
	command.InitDefaultHelpFlag()
	var flags, words []string
	for rest := args[1:]; len(rest) > 0; {
		arg, length := rest[0], 1
		switch {
		case arg == "--":
			words, length = append(words, rest[1:]...), len(rest)
		case !isFlag(command.Flags(), arg) || arg == "-n" && len(words) == 0: // -n is then a formula
			words = append(words, arg)
		case !takesNext(command.Flags(), arg):
			flags = append(flags, arg)
		case len(rest) == 1:
			return append(slices.Concat(args[:1], flags), arg) // The parser will say that its value is missing.
		default:
			flags, length = append(flags, rest[:2]...), 2
		}
		rest = rest[length:]
	}
	if !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, "-") }) {
		return args
	}
	return slices.Concat(args[:1], flags, []string{"--"}, words)
}

func isFlag(flags *pflag.FlagSet, arg string) bool {
	if len(arg) < 2 || arg[0] != '-' {
		return false
	}
	return arg[1] == '-' || flagForm.MatchString(arg) || flags.ShorthandLookup(arg[1:2]) != nil
}

// takesNext reports whether the argument after a flag is its value.
func takesNext(flags *pflag.FlagSet, arg string) bool {
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		flag := flags.Lookup(name)
		return flag != nil && flag.NoOptDefVal == ""
	}
	// Short flags may be run together, and the first that takes a value takes the rest.
	for at := 1; at < len(arg); at++ {
		if flag := flags.ShorthandLookup(arg[at : at+1]); flag == nil || flag.NoOptDefVal == "" {
			return flag != nil && at == len(arg)-1
		}
	}
	return false
}
