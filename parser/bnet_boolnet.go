package parser

import (
	"regexp"
	"strings"
	"sync"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// This file warns wherever BoolNet would load a file and give it another meaning.

func (r bnetReader) warnOfBoolNet() {
	r.warnOfMergedNames()
	for _, s := range r.file.Statements {
		nodes := r.file.FormulaOf(s)
		if call, found := formula.RepeatsArgument(r.file, nodes); found {
			r.warn(call.Pos, "%s has an argument twice; here each counts, but BoolNet drops the repeat", r.file.Counts[call.Index()].Test)
		}
		for _, n := range nodes {
			r.warnOfSpelling(n)
		}
	}
}

func (r bnetReader) warnOfSpelling(n syntax.Node) {
	switch written := r.file.Text.Content[n.Pos:]; n.Op() {
	case syntax.Not:
		if written[0] != '!' {
			r.warn(n.Pos, `this is read as "!", but to BoolNet it is part of a name`)
		}
	case syntax.True, syntax.False:
		word := "true"
		if n.Op() == syntax.False {
			word = "false"
		}
		if len(written) >= len(word) && names.IsWord(written[:len(word)], word) && written[:len(word)] != word {
			r.warn(n.Pos, "%s is read as %s, but to BoolNet it is the name of an input; write %[2]s", written[:len(word)], n.Op().Spelling())
		}
	}
}

// foreignToBoolNet matches the runs of characters that BoolNet turns into one "_".
var foreignToBoolNet = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^][a-zA-Z0-9_() +=.,-]+`) })

func (r bnetReader) warnOfMergedNames() {
	isPlain := func(c rune) bool { return c < 0x80 && names.IsPart(c) }
	merged := make(map[string]string)
	for i, name := range r.file.Names {
		if !strings.ContainsFunc(name, func(c rune) bool { return !isPlain(c) }) {
			continue
		}
		inBoolNet := foreignToBoolNet().ReplaceAllString(name, "_")
		if _, exists := r.file.Lookup(inBoolNet); exists && inBoolNet != name {
			merged[inBoolNet] = inBoolNet
		}
		if other, clashes := merged[inBoolNet]; clashes {
			r.warn(r.file.FirstUse[i], "%s and %s are two nodes here, but BoolNet calls both %s", diag.Clip(name), diag.Clip(other), diag.Clip(inBoolNet))
		}
		merged[inBoolNet] = name
	}
}
