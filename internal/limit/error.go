// Package limit bounds the time, memory and effort of an analysis, and names
// the limit when one is reached.
package limit

import (
	"errors"
	"fmt"
)

// ErrReached matches, under errors.Is, every error that reports a limit.
var ErrReached = errors.New("a limit was reached")

// Errorf returns an error that matches ErrReached. Its text should name the
// limit and the way out.
func Errorf(format string, args ...any) error {
	return reached{fmt.Errorf(format, args...)}
}

type reached struct{ error }

func (r reached) Unwrap() []error { return []error{ErrReached, r.error} }

// Bytes formats a size for a message, such as "1.5 GiB".
func Bytes(size float64) string {
	units := []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for len(units) > 1 && size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}
