package compile_test

import (
	"slices"
	"testing"

	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

func TestOneWholeStateMovesAndThePickIsHidden(t *testing.T) {
	file, err := parser.Parse("m.bcn", []byte(`asynchronous; random R; disturbance W; state N: 0..3; memory M
N' = 3 - N; M' = !M; Pick' = !Pick; B' = !B`), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p := sealed.Open(net)
	for pick, want := range [][]bool{{true, true, true, false, false}, {false, false, true, true, false}, {false, false, true, false, true}} {
		w := make([]bool, len(p.W))
		p.Async.Pick.Store(w, int64(pick))
		if got := p.Circuit.Eval(circuit.Assignment{}.Set(p.X, make([]bool, 5)).Set(p.W, w), p.Next...); !slices.Equal(got, want) {
			t.Errorf("pick %d gives %v", pick, got)
		}
	}
	if p.Async.Pick.High != 2 || p.Async.Pick.Name == "Pick" {
		t.Errorf("the pick is %+v", p.Async.Pick)
	}
	if !net.Asynchronous() || !slices.Equal(net.Disturbances(), []string{"W"}) || !slices.Equal(net.Random(), []string{"R"}) {
		t.Errorf("the signals are %v and %v", net.Disturbances(), net.Random())
	}
	if next, err := net.Step(make([]bool, 5), make([]bool, 2)); err != nil || slices.Contains(next, false) {
		t.Errorf("the rules give %v, %v", next, err)
	}
	if l, err := net.L(t.Context()); err != nil || l.Cols() != 4*32 {
		t.Errorf("L has %d columns; %v", l.Cols(), err)
	}
}
