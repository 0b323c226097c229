package cmdline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"bcnc/internal/front/names"
)

// Items returns the comma-separated items of every use of a list flag, or nil
// if there was none. Double quotes protect commas and blanks.
func (l *Line) Items(name string) ([]string, error) {
	var items []string
	for _, value := range l.StringSlice(name) {
		if strings.Count(value, `"`)%2 != 0 {
			return nil, l.UsageError("--%s has an unclosed quote in %s", name, value)
		}
		quoted := false
		found := len(items)
		for _, item := range strings.FieldsFunc(value, func(r rune) bool {
			quoted = quoted != (r == '"')
			return r == ',' && !quoted
		}) {
			if item = strings.TrimSpace(item); item != "" {
				items = append(items, strings.NewReplacer(`""`, `"`, `"`, "").Replace(item))
			}
		}
		if len(items) == found {
			return nil, l.UsageError("--%s is empty", name)
		}
	}
	return items, nil
}

// ItemList is the inverse of Items.
func ItemList(items []string) string {
	items = slices.Clone(items)
	for i, item := range items {
		if strings.ContainsAny(item, `," `) {
			items[i] = names.Quote(item)
		}
	}
	return strings.Join(items, ",")
}

// Numbers reads the items of a flag that each have the form NAME=NUMBER.
func (l *Line) Numbers(flag string, items []string) (map[string]int64, error) {
	var numbers map[string]int64
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		name, text := strings.TrimSpace(item[:max(at, 0)]), strings.ToLower(strings.TrimSpace(item[at+1:]))
		number, err := strconv.ParseInt(cmp.Or(map[string]string{"true": "1", "false": "0"}[text], text), 10, 64)
		if name == "" || err != nil {
			return nil, l.UsageError("--%s takes a name and a whole number, as in A=1, not %q", flag, item)
		}
		if earlier, repeated := numbers[name]; repeated && earlier != number {
			return nil, l.UsageError("--%s gives %s two values, %d and %d", flag, name, earlier, number)
		}
		if numbers == nil {
			numbers = map[string]int64{}
		}
		numbers[name] = number
	}
	return numbers, nil
}

// ParseTimeout reads 30s or 1m30s. A bare number is seconds, and 0 is no limit.
func ParseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		timeout, err = time.ParseDuration(text + "s")
	}
	if err != nil || timeout < 0 {
		return 0, fmt.Errorf("--timeout takes a time such as 500ms, 30s or 5m, not %q", text)
	}
	return timeout, nil
}

// ParseSize reads 2GiB or 1.5GB. As in sort and dd, 2G means 2GiB.
func ParseSize(text string) (int64, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	size, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	unit := strings.ToLower(text[len(digits):])
	known := unit == "" || unit == "b"
	for i, prefix := range []string{"k", "m", "g", "t"} {
		switch unit {
		case prefix, prefix + "ib":
			size, known = size*math.Pow(1024, float64(i+1)), true
		case prefix + "b":
			size, known = size*math.Pow(1000, float64(i+1)), true
		}
	}
	if err != nil || !known || !(1 <= size && size < math.MaxInt64) {
		return 0, fmt.Errorf("--max-memory takes a size such as 500MiB or 2GiB, not %q", text)
	}
	return int64(size), nil
}
