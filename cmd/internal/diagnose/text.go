package diagnose

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"bcnc/internal/front/source"
)

// A Text is a model as an editor holds it. The compiler reads a cleaned copy, with
// other line ends, composed accents and no invisible marks, so its places must be
// carried back. An offset is a number of bytes into Content.
type Text struct {
	Content string
	Clean   string

	lines      []int    // where each line starts in Content, as an editor counts lines
	cleanLines []int    // where each starts in Clean
	changes    []change // in order
}

// A change is a stretch that cleaning has rewritten.
type change struct{ from, to, cleanFrom, cleanTo int }

// A Position is a place as editors give it. Both numbers count from 0, and Character
// in UTF-16 code units.
type Position struct{ Line, Character int }

// NewText returns the text of content, which is UTF-8.
func NewText(content string) *Text {
	t := &Text{Content: content, Clean: source.Clean(content), lines: lineStarts(content)}
	if t.cleanLines = t.lines; t.Clean != content {
		t.cleanLines = lineStarts(t.Clean)
		t.findChanges()
	}
	return t
}

func lineStarts(text string) []int {
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			starts = append(starts, i+1)
		}
	}
	return starts
}

// findChanges cleans the content in the shortest pieces that do not affect each other.
func (t *Text) findChanges() {
	for from, cleanFrom := 0, 0; from < len(t.Content); {
		_, size := utf8.DecodeRuneInString(t.Content[from:])
		to := from + size
		for to < len(t.Content) && leansOnPrevious(t.Content, to) {
			_, size = utf8.DecodeRuneInString(t.Content[to:])
			to += size
		}
		cleaned := t.Content[from:to]
		if len(cleaned) > 1 || cleaned[0] >= utf8.RuneSelf {
			cleaned = source.Clean(cleaned)
		}
		if cleaned != t.Content[from:to] {
			t.changes = append(t.changes, change{from, to, cleanFrom, cleanFrom + len(cleaned)})
		}
		from, cleanFrom = to, cleanFrom+len(cleaned)
	}
}

// leansOnPrevious reports whether cleaning may merge the character at i with those before it.
func leansOnPrevious(text string, i int) bool {
	if text[i] < utf8.RuneSelf {
		return text[i] == '\n' && text[i-1] == '\r'
	}
	_, size := utf8.DecodeRuneInString(text[i:])
	cleaned := source.Clean(text[i : i+size])
	return cleaned == "" || !norm.NFC.PropertiesString(cleaned).BoundaryBefore()
}

// FromClean returns the offset of a place in Clean.
func (t *Text) FromClean(pos int) int {
	after, _ := slices.BinarySearchFunc(t.changes, pos+1, func(c change, pos int) int { return cmp.Compare(c.cleanFrom, pos) })
	if after > 0 {
		if c := t.changes[after-1]; pos >= c.cleanTo {
			pos += c.to - c.cleanTo
		} else {
			pos = c.from
		}
	}
	return min(pos, len(t.Content))
}

// atColumn returns the offset of a line and a column of the compiler, which count
// the characters of Clean from 1.
func (t *Text) atColumn(line, column int) int {
	pos := t.cleanLines[min(line, len(t.cleanLines))-1]
	for ; column > 1 && pos < len(t.Clean); column-- {
		_, size := utf8.DecodeRuneInString(t.Clean[pos:])
		pos += size
	}
	return t.FromClean(pos)
}

// Position returns the position of an offset.
func (t *Text) Position(offset int) Position {
	next, _ := slices.BinarySearch(t.lines, offset+1)
	return Position{next - 1, Units(t.Content[t.lines[next-1]:offset])}
}

// Offset is the inverse of Position. A place past the end of a line, or of the text, is that end.
func (t *Text) Offset(p Position) int {
	if p.Line < 0 || p.Line >= len(t.lines) {
		return len(t.Content)
	}
	start, units := t.lines[p.Line], 0
	for i, r := range t.Content[start:] {
		if units += utf16.RuneLen(r); units > p.Character || r == '\n' || r == '\r' {
			return start + i
		}
	}
	return len(t.Content)
}

// Units returns the length of text in UTF-16 code units, which is its length in JavaScript.
func Units(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}
