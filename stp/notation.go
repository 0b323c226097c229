package stp

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// String returns m in δ notation, such as δ4[2 4 1 3].
func (m Logical) String() string {
	return "δ" + strconv.Itoa(m.rows) + string(append(appendRow([]byte{'['}, m.columns), ']'))
}

// String returns m row by row, such as [1 0; 1 1].
func (m Dense) String() string {
	text := []byte{'['}
	for i := range m.rows {
		if i > 0 {
			text = append(text, "; "...)
		}
		text = appendRow(text, m.row(i))
	}
	return string(append(text, ']'))
}

func appendRow(text []byte, row []int) []byte {
	for j, entry := range row {
		if j > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(entry), 10)
	}
	return text
}

// ParseDelta reads δ notation: δ4[2 4 1 3], or delta4[2, 4, 1, 3].
func ParseDelta(text string) (Logical, error) {
	head, list, opened := strings.Cut(strings.TrimSpace(text), "[")
	list, closed := strings.CutSuffix(list, "]")
	digits, marked := strings.CutPrefix(head, "δ")
	if !marked {
		digits, marked = strings.CutPrefix(head, "delta")
	}
	rows, err := strconv.Atoi(strings.TrimSpace(digits))
	if !opened || !closed || !marked || err != nil {
		return Logical{}, fmt.Errorf("%.40q is not in δ notation, such as δ4[2 4 1 3]", text)
	}
	var columns []int
	for field := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		i, err := strconv.Atoi(field)
		if err != nil {
			return Logical{}, fmt.Errorf("column %d is %.40q, not a row number", len(columns)+1, field)
		}
		columns = append(columns, i)
	}
	return Delta(rows, columns...)
}
