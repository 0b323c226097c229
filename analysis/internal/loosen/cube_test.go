package loosen

import (
	"testing"

	"bcnc/internal/model/plant"
)

func TestARequestIsWrittenWithoutNeedlessTests(t *testing.T) {
	is := func(name string, value int64) test {
		return test{Variable: plant.Variable{Range: plant.Range{Name: name, High: 1}}, value: value, equal: true}
	}
	for want, cubes := range map[string][]cube{
		"!A & !B":        {{is("A", 1)}, {is("A", 0), is("B", 1)}},
		"C & !B & !A":    {{is("B", 0), is("C", 0)}, {is("A", 0), is("B", 1)}, {is("A", 1)}},
		"!A & (!B | !C)": {{is("A", 1)}, {is("B", 1), is("C", 1)}},
	} {
		if got := noneOf(shortened(cubes)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
