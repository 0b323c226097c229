package compile

import (
	"context"

	"bcnc/internal/model/matrices"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

// L returns the structure matrix of x(t+1) = L u(t) x(t). Column 1 is all true,
// or for an integer its highest value, and the first input is the most significant.
// Disturbances, random signals and externals come before the inputs, in that order.
// Like Step, it applies every rule, even in an asynchronous network. With more than
// 2²⁴ columns, the error matches [stp.ErrTooLarge].
func (n *Network) L(ctx context.Context) (stp.Logical, error) {
	return matrices.L(ctx, sealed.Open(n))
}

// H returns, for each output variable, the structure matrix of yᵢ(t) = Hᵢ x(t). If they
// are too large, the error matches [stp.ErrTooLarge].
func (n *Network) H(ctx context.Context) ([]stp.Logical, error) {
	return matrices.H(ctx, sealed.Open(n))
}
