package filecmd

import (
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/lineedit"
)

const rangeFlag = "delete-lines"

// operation is a flag of `file edit`, with the flag that holds its content, if any.
type operation struct {
	flag, content, usage string
	build                builder
}

// builder makes an edit of a flag's value and its second one: the content, or LAST.
type builder func(value, second string) (lineedit.Edit, error)

func operations() []operation {
	return []operation{
		{"replace-line", "replace-line-content", "replace line `N`", byNumber(lineedit.ReplaceLine)},
		{"insert-after", "insert-after-content", "insert below line `N`", byNumber(lineedit.InsertAfter)},
		{"insert-before", "insert-before-content", "insert above line `N`", byNumber(lineedit.InsertBefore)},
		{"delete-line", "", "delete line `N`", func(n, _ string) (lineedit.Edit, error) { return deleteRange(n, n) }},
		{rangeFlag, "", "delete the lines `FIRST LAST`, and those between", deleteRange},
		{"delete-pattern", "", "delete every line that holds `TEXT`", byText(lineedit.DeleteHolding)},
		{"replace-pattern", "replace-pattern-content", "replace the first `TEXT`", byPattern(lineedit.ReplaceFirst)},
		{"replace-all-pattern", "replace-all-content", "replace every `TEXT`", byPattern(lineedit.ReplaceAll)},
		{"append", "", "add `TEXT` as the last line", byText(lineedit.Append)},
		{"prepend", "", "add `TEXT` as the first line", byText(lineedit.Prepend)},
	}
}

func lineNumber(word string) (int, error) {
	number, err := strconv.Atoi(word)
	if err != nil {
		return 0, fault.Invalid("line_number", "%q is not a line number", word)
	}
	return number, nil
}

func byNumber(edit func(int, string) lineedit.Edit) builder {
	return func(word, content string) (lineedit.Edit, error) {
		number, err := lineNumber(word)
		return edit(number, content), err
	}
}

func byText(edit func(string) lineedit.Edit) builder {
	return func(text, _ string) (lineedit.Edit, error) { return edit(text), nil }
}

func byPattern(edit func(string, string) lineedit.Edit) builder {
	return func(pattern, content string) (lineedit.Edit, error) { return edit(pattern, content), nil }
}

func deleteRange(from, to string) (lineedit.Edit, error) {
	first, err := lineNumber(from)
	if err != nil {
		return nil, err
	}
	last, err := lineNumber(to)
	return lineedit.DeleteLines(first, last), err
}

// choice is one use of an operation's flag.
type choice struct {
	operation
	value string
	// next is the index of the argument that follows the flag.
	next int
}

// choices records every use, so that a repeated flag cannot hide an earlier one.
type choices []choice

func (c *choices) declare(flags *pflag.FlagSet) {
	for _, op := range operations() {
		flags.Func(op.flag, op.usage, func(value string) error {
			*c = append(*c, choice{op, value, flags.NArg()})
			return nil
		})
		if op.content != "" {
			flags.String(op.content, "", "the new `TEXT` for --"+op.flag)
		}
	}
}

// edit returns the one edit that was asked for, and the arguments that are not its own.
func (c *choices) edit(call command.Call) (lineedit.Edit, []string, error) {
	if len(*c) == 0 {
		return nil, nil, fault.Invalid("operation", "no edit was given").Hint("See the operations with: homeboy file edit --help")
	}
	chosen := (*c)[0]
	if len(*c) > 1 {
		return nil, nil, fault.Invalid("operation", "one edit is made at a time, but --%s is followed by --%s", chosen.flag, (*c)[1].flag)
	}
	for _, op := range operations() {
		if op.flag != chosen.flag && call.Flags.Changed(op.content) {
			return nil, nil, fault.Invalid("operation", "--%s goes with --%s, not --%s", op.content, op.flag, chosen.flag)
		}
	}
	second, args, err := chosen.second(call)
	if err != nil {
		return nil, nil, err
	}
	if len(args) > 2 {
		return nil, nil, fault.Invalid("args", "unexpected argument %q", args[2])
	}
	edit, err := chosen.build(chosen.value, second)
	return edit, args, err
}

// second finds LAST among the arguments, because a flag takes only one word.
func (c choice) second(call command.Call) (value string, args []string, err error) {
	switch {
	case c.flag == rangeFlag && (len(call.Args) < 3 || c.next >= len(call.Args)):
		return "", nil, fault.Missing("LAST").Hint("Write both numbers, as in --%s 5 8.", rangeFlag)
	case c.flag == rangeFlag:
		return call.Args[c.next], slices.Concat(call.Args[:c.next], call.Args[c.next+1:]), nil
	case c.content == "":
		return "", call.Args, nil
	case !call.Flags.Changed(c.content):
		return "", nil, fault.Missing("--" + c.content)
	}
	value, err = call.Flags.GetString(c.content)
	return value, call.Args, err
}
