// Package engine answers the few questions that the decoupling theory asks of
// Boolean functions: Solve, Narrow, Exists and Count, and through its portfolio,
// Satisfy. Questions and answers are literals of one circuit. Each independent part
// of a question is first reduced (reduction.go), and then decided by whichever
// method suits it (decide.go).
//
// When a limit is reached, a call unwinds through its limit.Budget.
package engine

import (
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// A Kind restricts the methods that an engine uses.
type Kind = portfolio.Kind

// The kinds.
const (
	Auto     = portfolio.Auto
	Table    = portfolio.Table
	Symbolic = portfolio.Symbolic
)

// An Engine adds gates to its circuit, and belongs to one goroutine.
type Engine struct {
	*portfolio.Solver
	c      *circuit.Circuit
	budget *limit.Budget
	order  portfolio.Ordering // what later diagrams inherit; nil until PreferOrder

	derivations []plant.Derivation
}

// New returns an engine over c, in which states are the plant's state variables.
func New(c *circuit.Circuit, states []circuit.Lit, kind Kind, budget *limit.Budget) *Engine {
	e := &Engine{Solver: portfolio.New(c, states, kind, budget), c: c, budget: budget}
	e.Arrange = e.arrange
	return e
}

// fixing returns the substitution that makes each of lits true.
func fixing(lits []circuit.Lit) circuit.Substitution {
	s := make(circuit.Substitution, len(lits))
	for _, l := range lits {
		s[l.Positive()] = circuit.Constant(!l.Negated())
	}
	return s
}
