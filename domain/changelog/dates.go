package changelog

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// dateForm is how a changelog writes dates. One date rarely shows it all: 11/12/2024
// has neither order nor padding, and May has no length.
type dateForm struct {
	token *regexp.Regexp
	// samples are the tokens of the dates that are written like the model, newest first.
	samples [][]string
}

// writeDate writes a day as the model is written, with the others to settle what it leaves open.
func writeDate(day time.Time, model string, others []string) string {
	form := dateForm{token: regexp.MustCompile(`\d+(?:st|nd|rd|th)?|[A-Za-z]+`)}
	outline := func(date string) string {
		return form.token.ReplaceAllStringFunc(date, func(token string) string {
			return fmt.Sprint(isNumber(token), isYear(token))
		})
	}
	for _, date := range append([]string{model}, others...) {
		if outline(date) == outline(model) {
			form.samples = append(form.samples, form.token.FindAllString(date, -1))
		}
	}
	at, parts := -1, form.numbers(day, model)
	return form.token.ReplaceAllStringFunc(model, func(token string) string {
		if at++; !isNumber(token) {
			return form.name(at, day)
		}
		part := parts[0]
		parts = parts[1:]
		return form.number(at, part)
	})
}

func isNumber(token string) bool { return token[0] >= '0' && token[0] <= '9' }

func isYear(token string) bool { return len(token) == 4 && unicode.IsDigit(rune(token[3])) }

// numbers gives the numbers of a day in the order in which they are written.
func (f dateForm) numbers(day time.Time, model string) []int {
	tokens := slices.DeleteFunc(slices.Clone(f.samples[0]), func(token string) bool { return !isNumber(token) })
	year, month, date := day.Year(), int(day.Month()), day.Day()
	if !slices.ContainsFunc(tokens, isYear) {
		year %= 100
	}
	switch {
	case len(tokens) < 3 && isYear(tokens[0]):
		return []int{year, date}
	case len(tokens) < 3:
		return []int{date, year}
	case isYear(tokens[0]):
		return []int{year, month, date}
	case f.monthFirst(model):
		return []int{month, date, year}
	}
	return []int{date, month, year}
}

func (f dateForm) monthFirst(model string) bool {
	const months = 12
	for _, tokens := range f.samples {
		first, _ := strconv.Atoi(tokens[len(tokens)-3]) // All three are numbers.
		second, _ := strconv.Atoi(tokens[len(tokens)-2])
		if first > months || second > months {
			return second > months
		}
	}
	return strings.Contains(model, "/")
}

func (f dateForm) number(at, value int) string {
	model := f.samples[0]
	padded := !slices.ContainsFunc(model, func(token string) bool { return !isNumber(token) })
	for _, tokens := range f.samples {
		if digits := strings.TrimRightFunc(tokens[at], unicode.IsLetter); len(digits) == 1 || digits[0] == '0' {
			padded = len(digits) > 1
			break
		}
	}
	text := strconv.Itoa(value)
	if padded {
		text = fmt.Sprintf("%02d", value)
	}
	if strings.ContainsFunc(model[at], unicode.IsLetter) {
		text += ordinal(value)
	}
	return text
}

func ordinal(day int) string {
	if last := day % 10; last >= 1 && last <= 3 && day/10 != 1 {
		return []string{"st", "nd", "rd"}[last-1]
	}
	return "th"
}

// name writes the month or the weekday, in full or short.
func (f dateForm) name(at int, day time.Time) string {
	model, name := f.samples[0][at], day.Month().String()
	switch lower := strings.ToLower(model); {
	case lower == "of":
		return model
	case slices.Contains([]string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"}, lower[:3]):
		name = day.Weekday().String()
	}
	for _, tokens := range f.samples {
		if token := strings.ToLower(tokens[at]); token != "may" {
			if len(token) == 3 || token == "sept" {
				name = name[:3]
			}
			break
		}
	}
	return inCaseOf(model, name)
}

// inCaseOf writes a word in capitals or in lower case if the model is so.
func inCaseOf(model, word string) string {
	switch model {
	case strings.ToUpper(model):
		return strings.ToUpper(word)
	case strings.ToLower(model):
		return strings.ToLower(word)
	}
	return word
}
