package printer

import "bcnc/internal/model/plant"

// This file has the terms of a contract that speak of chance and of doses.

// Within says how soon a plant arrives: "within 3 steps", or "with probability 1".
func Within(p *plant.Plant, count int) string {
	if p.Chance() {
		return "with probability 1"
	}
	return "within " + steps(count)
}

// chance states what a promise with probability 1 rests on.
func (c contract) chance() (clauses []Clause) {
	waits := c.Promise.Slow() && len(c.V) > 0 || len(c.p.Initial) > 0
	if c.p.Async != nil {
		text := "Updating is asynchronous: at each step chance picks one state, which takes the value of its rule."
		if waits {
			text += " Arrival with probability 1 rests on each state having a chance at every step."
		}
		clauses = paragraph(text)
	}
	if len(c.p.DeclaredRandom()) > 0 {
		text := "Chance draws " + c.some(c.p.Variables(c.p.RandomNames())) + " afresh at each step, after the controller has moved."
		if waits {
			text += " Arrival with probability 1 rests on each value having a chance at every step"
			if len(c.p.Assume) > 0 {
				text += ", unless an assumption rules it out"
			}
			text += ". The weights do not matter."
		}
		clauses = append(clauses, Clause{Text: text})
	}
	return clauses
}

func (c contract) doses() []Clause {
	if !c.Doses || len(c.K) == 0 {
		return nil
	}
	return paragraph("The inputs are steady doses: they depend on the references alone, and no sensor is read.")
}
