package readback

// locals holds the value of each local. Long logic has tens of thousands that are called
// t1, t2 and so on, and these are kept by their numbers.
type locals struct {
	numbered []word // t1 first
	named    map[string]word
}

// get returns the value of a local, which has no width if there is none.
func (l *locals) get(name string) word {
	if n := numberOf(name); n > 0 && n <= len(l.numbered) {
		return l.numbered[n-1]
	}
	return l.named[name]
}

func (l *locals) set(name string, value word) {
	switch n := numberOf(name); {
	case n == len(l.numbered)+1:
		l.numbered = append(l.numbered, value)
	case n > 0 && n <= len(l.numbered):
		l.numbered[n-1] = value
	default:
		l.named[name] = value
	}
}

// numberOf returns 12 for t12, and 0 for a name of any other form.
func numberOf(name string) (n int) {
	if len(name) < 2 || len(name) > 9 || name[0] != 't' || name[1] == '0' {
		return 0
	}
	for i := 1; i < len(name); i++ {
		if !isDigit(name[i]) {
			return 0
		}
		n = 10*n + int(name[i]-'0')
	}
	return n
}
