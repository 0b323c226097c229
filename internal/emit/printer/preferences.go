package printer

import "bcnc/internal/model/plant"

// Leading returns how many clauses at the head of the [Contract] of f tell what the
// controller does. The others tell on what terms.
func Leading(f *plant.Feedback) int {
	if len(f.Plant.Prefer) == 0 || f.Weak {
		return 1
	}
	return 2
}

// preferences tells which of the winning moves the controller takes.
func (c contract) preferences() []Clause {
	if Leading(c.Feedback) == 1 {
		return nil
	}
	const atRest = "each input in turn is as near 0 as it can be"
	stated := c.p.StatedPreferences()
	if len(stated) == 0 {
		return []Clause{{Text: "Within that, " + atRest + "."}}
	}
	items := firstOf(len(stated), c.most, func(i int) []string { return []string{Printable(stated[i].Text)} })
	if c.p.Rest {
		items = append(items, "last, "+atRest)
	}
	return []Clause{{Text: "Within that, it takes the move that best meets these, in this order:", Items: items}}
}

// optimality tells how far it is proved that no move suits the preferences better.
func (c contract) optimality() []Clause {
	switch {
	case len(c.p.Prefer) == 0:
		return nil
	case c.Weak:
		return paragraph("The weak design takes no preferences, so those given have no effect.")
	case c.p.LeavesNoChoice(c.Promise):
		return paragraph("Only one move keeps the promise, so the preferences have no effect.")
	}
	return paragraph("The checker has proved the promise, and that none of the winning moves that the search found suits the preferences better. " +
		"That it found them all rests on the search.")
}
