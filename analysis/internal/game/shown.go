package game

import "bcnc/internal/model/circuit"

// Shown returns the states whose rules the game has needed so far.
func (a *Arena) Shown() []circuit.Lit { return a.built }
