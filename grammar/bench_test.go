package grammar

import (
	"testing"

	"bcnc/internal/front/source"
	"bcnc/internal/testkit/families"
)

// The two parsers, on plants whose statements have few shapes and many.
func BenchmarkParsers(b *testing.B) {
	for _, name := range []string{"tanks-3", "chain-16", "dense-16", "chain-128"} {
		text := &source.Text{Name: name, Content: families.Must(name).Text}
		for by, byGrammar := range map[string]bool{"grammar": true, "loops": false} {
			b.Run(name+"/"+by, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					newReader(text, false).read(byGrammar)
				}
			})
		}
	}
}
