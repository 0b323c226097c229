package bdd

// stepsPerReport is how many steps an operation takes between calls to the budget.
const stepsPerReport = 256

// An interruption unwinds an operation whose diagrams call for a sift.
type interruption struct{}

// run calls a recursive operation, and keeps its result until the next Tidy. If
// the operation makes the diagrams swell, run sifts them, its partial results
// included, and starts it again.
func (m *Manager) run(operation func() Ref) Ref {
	for attempts := 0; ; attempts++ {
		if result, done := m.attempt(operation); done {
			m.recent = append(m.recent, result)
			m.spend(stepsPerReport - m.fuel)
			return result
		}
		m.siftWithin(attempts)
	}
}

func (m *Manager) attempt(operation func() Ref) (result Ref, done bool) {
	m.partial, m.fuel, m.steps = m.partial[:0], stepsPerReport, 0
	defer func() {
		if m.sifts.due {
			m.sifts.due = false
			_ = recover().(interruption)
		}
	}()
	return operation(), true
}

// step counts one recursive call that the cache could not answer.
func (m *Manager) step() {
	if m.fuel--; m.fuel == 0 {
		m.refuel()
	}
}

func (m *Manager) refuel() {
	m.fuel = stepsPerReport
	m.spend(stepsPerReport)
	// An operation that overwrites its own entries many times may take exponential time.
	if m.steps += stepsPerReport; m.steps > 4*int64(len(m.cache)) {
		m.growCache(2 * len(m.cache))
	}
}

func (m *Manager) spend(steps int64) {
	m.worked += steps
	m.sifts.worked += steps
	m.budget.Spend(steps)
}

// Worked returns the steps of all operations so far. Those of sifts do not count.
func (m *Manager) Worked() int64 { return m.worked }

// hold protects an intermediate result until the matching drop.
func (m *Manager) hold(f Ref) Ref {
	m.partial = append(m.partial, f)
	return f
}

func (m *Manager) drop() { m.partial = m.partial[:len(m.partial)-1] }
