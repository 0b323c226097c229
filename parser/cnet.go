package parser

import (
	"slices"
	"strconv"
	"strings"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// readCNet reads the truth tables of BNS, with CANA's lines of names: ".v" and the
// number of nodes, ".l" and a node's name, ".n" and its regulators and then its rows.
func readCNet(diags *diag.List) *syntax.File {
	r := &cnetReader{network: network{file: syntax.NewFile(diags.Text), diags: diags}, byNumber: make(map[int]*cnetNode)}
	var pos source.Pos
	for line := range strings.Lines(diags.Text.Content) {
		start := pos + source.Pos(len(line)-len(strings.TrimLeft(line, " \t")))
		if fault := r.line(strings.TrimSpace(line), start); fault != nil {
			diags.Add(fault)
			return nil
		}
		if pos += source.Pos(len(line)); r.ended {
			break
		}
	}
	if fault := r.nameNodes(); fault != nil {
		diags.Add(fault)
		return nil
	}
	for _, node := range r.tables {
		if fault := r.addRule(node); fault != nil {
			diags.Add(fault)
		}
		if diags.Full() {
			break
		}
	}
	return r.finish()
}

type cnetReader struct {
	network
	count     int // from ".v"
	countPos  source.Pos
	byNumber  map[int]*cnetNode
	tables    []*cnetNode // in the order of their ".n" lines
	comment   string      // on the last line that was not blank
	hasLabels bool
	ended     bool
	conflicts conflictSearch
}

type cnetNode struct {
	label, commented string // its name on an ".l" line, and in a comment
	symbol           syntax.Symbol
	pos              source.Pos // of its table, or else of its first mention
	hasTable         bool
	regulators       []*cnetNode
	rows             [2][]cube // those that give 0, and 1
}

func (r *cnetReader) line(line string, pos source.Pos) *diag.Fault {
	if comment, isComment := strings.CutPrefix(line, "#"); isComment {
		r.comment = strings.TrimSpace(strings.TrimLeft(comment, "#"))
		if number, name, found := strings.Cut(r.comment, "="); found && isPlainWord(strings.TrimSpace(name)) {
			if node, fault := r.numbered(strings.TrimSpace(number), pos); fault == nil {
				node.commented = strings.TrimSpace(name)
			}
		}
		return nil
	}
	line, _, _ = strings.Cut(line, "#")
	fields := strings.Fields(line)
	if len(fields) == 0 {
		return nil
	}
	defer func() { r.comment = "" }()
	switch keyword := fields[0]; {
	case keyword == ".v" && r.count == 0 && len(fields) == 2:
		count, err := strconv.Atoi(fields[1])
		if err != nil || count < 1 {
			return diag.Faultf(pos, `expected the number of nodes after ".v", but found %q`, diag.Clip(fields[1]))
		}
		r.count, r.countPos = count, pos
	case r.count == 0:
		return diag.Faultf(pos, `expected ".v" and the number of nodes first`)
	case keyword == ".l" && len(fields) > 2:
		return r.label(fields[1], strings.Join(fields[2:], " "), pos)
	case keyword == ".n" && len(fields) > 2:
		return r.table(fields[1], fields[2], fields[3:], pos)
	case keyword == ".e", keyword == ".end":
		r.ended = true
	case keyword[0] == '.' || len(r.tables) == 0:
		return diag.Faultf(pos, `expected ".l" with a node and its name, ".n" with a node and its regulators, or ".e"`)
	default:
		return r.tables[len(r.tables)-1].addRow(strings.Join(fields, ""), pos)
	}
	return nil
}

func isPlainWord(text string) bool {
	return names.Check(text) == nil && !strings.ContainsAny(text, " =,") && strings.ContainsFunc(text, names.IsStart)
}

func (r *cnetReader) numbered(field string, pos source.Pos) (*cnetNode, *diag.Fault) {
	number, err := strconv.Atoi(field)
	if err != nil || number < 1 || number > r.count {
		return nil, diag.Faultf(pos, "expected the number of a node, from 1 to %d, but found %q", r.count, diag.Clip(field))
	}
	if r.byNumber[number] == nil {
		r.byNumber[number] = &cnetNode{pos: pos}
	}
	return r.byNumber[number], nil
}

func (r *cnetReader) label(number, name string, pos source.Pos) *diag.Fault {
	node, fault := r.numbered(number, pos)
	if fault != nil {
		return fault
	}
	if node.label != "" {
		return diag.Faultf(pos, "node %s has a name already, %s", number, diag.Clip(node.label))
	}
	if err := names.Check(name); err != nil {
		return diag.Faultf(pos, "%v", err)
	}
	node.label, r.hasLabels = name, true
	return nil
}

func (r *cnetReader) table(number, count string, regulators []string, pos source.Pos) *diag.Fault {
	node, fault := r.numbered(number, pos)
	switch {
	case fault != nil:
		return fault
	case node.hasTable:
		return diag.Faultf(pos, "node %s is defined twice, on lines %d and %d", number, r.file.Text.Line(node.pos), r.file.Text.Line(pos))
	case count != strconv.Itoa(len(regulators)):
		return diag.Faultf(pos, "node %s is said to have %s regulators, but the line lists %d", number, diag.Clip(count), len(regulators))
	case len(regulators) > syntax.MaxNesting:
		return diag.Limitf(pos, "node %s has more regulators than the limit of %d", number, syntax.MaxNesting)
	}
	for _, field := range regulators {
		regulator, fault := r.numbered(field, pos)
		if fault != nil {
			return fault
		}
		node.regulators = append(node.regulators, regulator)
	}
	// bioLQM writes a node's name in a comment just above its table.
	if name := strings.TrimPrefix(r.comment, number+" "); isPlainWord(name) && node.commented == "" {
		node.commented = name
	}
	node.hasTable, node.pos, r.tables = true, pos, append(r.tables, node)
	return nil
}

func (n *cnetNode) addRow(row string, pos source.Pos) *diag.Fault {
	pattern, value := row[:len(row)-1], row[len(row)-1]
	switch {
	case strings.ContainsAny(row, "23456789"):
		return diag.Faultf(pos, "this row has a level above 1, and only Boolean tables can be read")
	case strings.Trim(pattern, "01-") != "" || len(pattern) != len(n.regulators):
		return diag.Faultf(pos, `expected a row: 0, 1 or "-" for each of %s, and then the node's value`, diag.Count(len(n.regulators), "regulator", "regulators"))
	case value != '0' && value != '1':
		return diag.Faultf(pos, "this row leaves the node's value open, and only deterministic models can be read; give it 0 or 1")
	}
	n.rows[value-'0'] = append(n.rows[value-'0'], cube{pattern, pos})
	return nil
}

// nameNodes calls a node that has no name X and its number.
func (r *cnetReader) nameNodes() *diag.Fault {
	namer := newNamer(r.file)
	for number := 1; number <= r.count; number++ {
		node := r.byNumber[number]
		if node == nil {
			return diag.Faultf(r.countPos, "the file has %d nodes, but says nothing of node %d; it may be cut short", r.count, number)
		}
		if node.label == "" {
			node.label = node.commented
		}
		namer.reserve(node.label)
	}
	for number := 1; number <= r.count; number++ {
		node := r.byNumber[number]
		if node.label == "" {
			node.symbol = namer.madeUp("X"+strconv.Itoa(number), node.pos)
		} else {
			node.symbol = namer.given(node.label, node.label, node.pos, r.diags)
		}
		if !node.hasTable {
			r.warn(node.pos, `%s has no ".n" line, so it is an input; the file may be cut short`, r.file.Show(node.symbol))
		}
	}
	return nil
}

// addRule makes a node 1 in the rows that say so, and 0 elsewhere.
func (r *cnetReader) addRule(node *cnetNode) *diag.Fault {
	zeros, ones, name := node.rows[0], node.rows[1], r.file.Show(node.symbol)
	switch hasRows := len(zeros)+len(ones) > 0; {
	case !hasRows && len(node.regulators) > 0:
		return diag.Faultf(node.pos, "%s is regulated but has no rule: its table has no rows", name)
	case !hasRows:
		if !r.hasLabels { // which only CANA writes, and to CANA such a node is an input
			r.ifControl(diagnostic.Note, node.symbol, node.pos, "the table of %s has no rows, so it is a control; bioLQM reads such a node as 0, as Options.Set does")
		}
		return nil
	}
	if fault := r.conflicts.check(zeros, slices.Clone(ones), r.file.Text); fault != nil {
		return fault
	}
	if share(zeros)+share(ones) < 1 {
		r.warn(node.pos, "the table of %s leaves cases out; they give 0, as in CANA and bioLQM, but BNS needs them all", name)
	}
	return r.rule(r.file.Names[node.symbol], node.pos, func() (fault *diag.Fault) {
		addChain(r.file, syntax.Or, len(ones), node.pos, func(i int) {
			if fault = checkExpansion(r.file, node.pos); fault == nil {
				r.addRow(node, ones[i])
			}
		})
		return fault
	})
}

func (r *cnetReader) addRow(node *cnetNode, row cube) {
	column := -1
	addChain(r.file, syntax.And, row.literals(), row.pos, func(int) {
		column += 1 + strings.IndexAny(row.pattern[column+1:], "01")
		addLiteral(r.file, node.regulators[column].symbol, row.pattern[column] == '1', row.pos)
	})
}
