package expr

import (
	"strconv"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// String returns e in the .bcn language, with numbers in place of the names of consts.
func (e *Expr) String() string {
	var text strings.Builder
	e.write(&text, 0)
	return text.String()
}

// write puts e in parentheses if it binds less tightly than least.
func (e *Expr) write(text *strings.Builder, least uint8) {
	list := func(open, between, end string, least uint8, args ...*Expr) {
		text.WriteString(open)
		for i, arg := range args {
			if i > 0 {
				text.WriteString(between)
			}
			arg.write(text, least)
		}
		text.WriteString(end)
	}
	switch binding := e.Op.Binding(); {
	case binding < least:
		list("(", "", ")", 0, e)
	case e.Op == syntax.Number:
		text.WriteString(strconv.FormatInt(e.Low, 10))
	case e.Op == syntax.Name:
		text.WriteString(names.Quote(e.Var.Name))
	case e.Op == syntax.Element:
		list(names.Quote(e.Var.Name)+"[", "][", "]", 0, e.Args...)
	case e.Op == syntax.Not:
		list("!", "", "", binding, e.Args...)
	case e.Op == syntax.Min || e.Op == syntax.Max:
		list(e.Op.Spelling()+"(", ", ", ")", 0, e.Args...)
	case e.Op.IsReduction():
		list(e.Op.Spelling()+"("+e.Var.Name+" in ", "..", ": ", 0, e.Args[:2]...)
		list("", "", ")", 0, e.Args[2])
	case e.Op == syntax.Choose:
		list("", " ? ", " : ", 1, e.Args[:2]...)
		e.Args[2].write(text, 0)
	case e.Op.IsComparison():
		list("", " "+e.Op.Spelling()+" ", "", binding+1, e.Args...)
	default:
		spelling := " " + e.Op.Spelling() + " "
		e.Args[0].write(text, binding)
		list(spelling, spelling, "", binding+1, e.Args[1:]...)
	}
}
