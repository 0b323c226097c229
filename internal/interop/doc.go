// Package interop tests bcnc against other tools: it must read what they write as
// they mean it, and they must be able to use what it writes.
package interop
