package luasrc

import (
	"fmt"
	"slices"

	"github.com/yuin/gopher-lua/ast"
)

// mender rewrites the statements that gopher-lua v1.1.2 miscompiles, and notes the use of globals.
// testdata/mended.lua in package sandbox has a case for each.
type mender struct {
	chunk *Chunk
	read  map[string]bool
	twins map[*ast.FunctionExpr]int // each function's number in the tree that is not mended
	scope []string                  // the locals of all enclosing functions
	fn    functionState
	// folded is the arithmetic that the compiler will replace with its value.
	folded map[ast.Expr]float64
	// fullest is where the most registers are in use. When the main chunk has too many, the compiler
	// gives no line.
	fullest struct{ line, registers int }
}

type functionState struct {
	first     int // its first local in scope, which has register 0
	loop      int // registers in use outside the innermost loop
	labels    []label
	constants int
}

type label struct {
	name      string
	registers int // in use there
}

func (m *mender) registers() int { return len(m.scope) - m.fn.first }

// hold notes that a node needs some registers beside the locals.
func (m *mender) hold(node ast.PositionHolder, more int) {
	if registers := m.registers() + more; registers > m.fullest.registers {
		m.fullest.line, m.fullest.registers = node.Line(), registers
	}
}

func (m *mender) block(statements []ast.Stmt, locals ...string) []ast.Stmt {
	before := len(m.scope)
	m.scope = append(m.scope, locals...)
	block := m.openBlock(statements, true)
	m.scope = m.scope[:before]
	return block
}

// openBlock leaves the block's locals in scope. closed says that nothing after its last statement sees them.
func (m *mender) openBlock(statements []ast.Stmt, closed bool) (block []ast.Stmt) {
	outer := len(m.fn.labels)
	registers := m.registers()
	tail := len(statements)
	for closed && tail > 0 && isLabel(statements[tail-1]) {
		tail--
	}
	for i, statement := range statements {
		if local, ok := statement.(*ast.LocalAssignStmt); ok {
			registers += len(local.Names)
		} else if l, ok := statement.(*ast.LabelStmt); ok && i < tail {
			m.fn.labels = append(m.fn.labels, label{l.Name, registers})
		} else if ok {
			m.fn.labels = append(m.fn.labels, label{l.Name, m.registers()})
		}
	}
	for _, statement := range statements[:tail] {
		block = append(block, m.statement(statement)...)
	}
	if tail < len(statements) { // the compiler loses count of the locals at a label that ends a block
		first := statements[0]
		block = slices.Concat([]ast.Stmt{at(first, &ast.DoBlockStmt{Stmts: block})}, statements[tail:], []ast.Stmt{at(first, &ast.DoBlockStmt{})})
	}
	m.fn.labels = m.fn.labels[:outer]
	return block
}

func isLabel(statement ast.Stmt) bool {
	_, ok := statement.(*ast.LabelStmt)
	return ok
}

func (m *mender) loop(body func()) {
	outer := m.fn.loop
	m.fn.loop = m.registers()
	body()
	m.fn.loop = outer
}

func (m *mender) statement(statement ast.Stmt) []ast.Stmt {
	m.hold(statement, 1)
	switch s := statement.(type) {
	case *ast.AssignStmt:
		statement = m.assignment(s)
	case *ast.LocalAssignStmt:
		m.expressions(each(s.Exprs)...)
		if len(s.Exprs) == 1 && !givesList(s.Exprs[0]) { // or a function would see the local that it is assigned to
			s.Exprs = append(s.Exprs, at(s, &ast.NilExpr{}))
		}
		m.scope = append(m.scope, s.Names...)
	case *ast.FuncCallStmt:
		m.expressions(&s.Expr)
	case *ast.DoBlockStmt:
		s.Stmts = m.block(s.Stmts)
	case *ast.WhileStmt:
		s.Condition = tested(m.expression(s.Condition))
		m.loop(func() { s.Stmts = m.block(s.Stmts) })
	case *ast.RepeatStmt:
		before := len(m.scope)
		m.loop(func() { s.Stmts = m.openBlock(s.Stmts, false) })
		s.Condition = tested(m.expression(s.Condition))
		m.scope = m.scope[:before]
	case *ast.IfStmt:
		s.Condition = tested(m.expression(s.Condition))
		s.Then, s.Else = m.block(s.Then), m.block(s.Else)
	case *ast.NumberForStmt:
		m.expressions(&s.Init, &s.Limit)
		if s.Step != nil {
			m.expressions(&s.Step)
		}
		m.loop(func() { s.Stmts = m.block(s.Stmts, "(index)", "(limit)", "(step)", s.Name) })
	case *ast.GenericForStmt: // the compiler fills as many of its three registers as there are names
		m.expressions(each(s.Exprs)...)
		three := []string{"(next)", "(state)", "(control)"}
		saved := at(s, &ast.LocalAssignStmt{Names: three, Exprs: s.Exprs})
		s.Exprs = []ast.Expr{name(s, three[0]), name(s, three[1]), name(s, three[2])}
		m.loop(func() { s.Stmts = m.block(s.Stmts, slices.Concat(three, three, s.Names)...) })
		statement = at(s, &ast.DoBlockStmt{Stmts: []ast.Stmt{saved, s}})
	case *ast.ReturnStmt:
		m.expressions(each(s.Exprs)...)
	case *ast.BreakStmt: // it misses the closures of inner blocks, and a goto next to it closes them all
		jump := at(s, &ast.GotoStmt{Label: "(break)"})
		target := at(s, &ast.LabelStmt{Name: "(break)"})
		jump.SetLine(s.Line() | (m.fn.loop+1)<<lineBits)
		statement = at(s, &ast.DoBlockStmt{Stmts: []ast.Stmt{jump, target, s}})
	case *ast.GotoStmt: // it closes every local of the function, so mark where it should start
		for _, l := range slices.Backward(m.fn.labels) {
			if l.name == s.Label {
				s.SetLine(s.Line() | (l.registers+1)<<lineBits)
				return []ast.Stmt{s}
			}
		}
		refuse(s.Line(), fmt.Sprintf("there is no label '%s' to go to", s.Label), fmt.Sprintf("put ::%s:: in this block or one around it", s.Label))
	}
	return []ast.Stmt{statement}
}

// assignment computes everything into new locals first. The compiler writes to a target while the
// rest of the statement still needs it.
func (m *mender) assignment(s *ast.AssignStmt) ast.Stmt {
	var body, stores []ast.Stmt
	save := func(values ...ast.Expr) *ast.LocalAssignStmt {
		saved := at(s, &ast.LocalAssignStmt{Exprs: values})
		body = append(body, saved)
		return saved
	}
	temporary := func(in *ast.LocalAssignStmt) ast.Expr {
		in.Names = append(in.Names, fmt.Sprintf("(%d %d)", len(body), len(in.Names)))
		return name(s, in.Names[len(in.Names)-1])
	}
	for _, target := range s.Lhs {
		switch t := target.(type) {
		case *ast.AttrGetExpr:
			m.expressions(&t.Object, &t.Key)
			saved := save(t.Object, t.Key)
			t.Object = temporary(saved)
			if !isString(t.Key) {
				t.Key = temporary(saved)
			}
		case *ast.IdentExpr:
			if !slices.Contains(m.scope, t.Value) {
				m.chunk.Assigned[t.Value] = true
			}
		}
	}
	m.expressions(each(s.Rhs)...)
	values := save(s.Rhs...)
	for _, target := range s.Lhs {
		stores = append(stores, assign(s, target, temporary(values)))
	}
	slices.Reverse(stores)
	return at(s, &ast.DoBlockStmt{Stmts: append(body, stores...)})
}

// tested makes comparisons of the constants in a condition. A constant compiles to a bare jump, and a
// loop that starts with a jump goes astray: the compiler follows it again after it has been resolved.
func tested(condition ast.Expr) ast.Expr {
	switch e := condition.(type) {
	case *ast.UnaryNotOpExpr:
		e.Expr = tested(e.Expr)
	case *ast.LogicalOpExpr:
		e.Lhs, e.Rhs = tested(e.Lhs), tested(e.Rhs)
	case ast.ConstExpr:
		if isFalse(e) {
			return at(e, &ast.RelationalOpExpr{Operator: "~=", Lhs: e, Rhs: e})
		}
		return at(e, &ast.RelationalOpExpr{Operator: "==", Lhs: e, Rhs: e})
	}
	return condition
}

func isFalse(expr ast.Expr) bool {
	switch expr.(type) {
	case *ast.FalseExpr, *ast.NilExpr:
		return true
	}
	return false
}

func isString(expr ast.Expr) bool {
	_, ok := expr.(*ast.StringExpr)
	return ok
}

func givesList(expr ast.Expr) bool {
	switch e := expr.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// single cuts an expression to one value.
func single(expr ast.Expr) ast.Expr {
	switch e := expr.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = true
	case *ast.Comma3Expr:
		e.AdjustRet = true
	}
	return expr
}

func call(from ast.PositionHolder, global string, args ...ast.Expr) ast.Expr {
	return at(from, &ast.FuncCallExpr{Func: name(from, global), Args: args, AdjustRet: true})
}

func (m *mender) expressions(places ...*ast.Expr) {
	for _, place := range places {
		*place = m.expression(*place)
	}
}

func (m *mender) expression(expr ast.Expr) ast.Expr {
	switch e := expr.(type) {
	case *ast.IdentExpr:
		if !m.read[e.Value] && !slices.Contains(m.scope, e.Value) {
			m.read[e.Value] = true
			m.chunk.Reads = append(m.chunk.Reads, Use{e.Value, e.Line(), slices.Clone(m.scope)})
		}
	case *ast.NumberExpr, *ast.StringExpr:
		m.fn.constants++
		if m.fn.constants > mostConstants {
			refuse(e.Line(), "one function has over 40,000 numbers and strings outside plain lists", "compute them in a loop, or split the function")
		}
	case *ast.FunctionExpr:
		outer := m.fn
		m.fn = functionState{first: len(m.scope)}
		e.Stmts = m.block(e.Stmts, e.ParList.Names...)
		m.fn = outer
		e.SetLastLine(m.twins[e] + 1) // the only field that is ours to use and reaches the bytecode
	case *ast.TableExpr:
		return m.table(e)
	case *ast.FuncCallExpr:
		m.hold(e, len(e.Args))
	}
	m.expressions(operands(expr)...)
	switch e := expr.(type) {
	case *ast.LogicalOpExpr: // a constant on the left is a bare jump too: see tested
		if _, constant := e.Lhs.(ast.ConstExpr); constant && isFalse(e.Lhs) == (e.Operator == "and") {
			return e.Lhs
		} else if constant {
			return single(e.Rhs)
		}
	case *ast.AttrGetExpr:
		return m.spare(e)
	case *ast.StringConcatOpExpr:
		return call(e, ConcatName, e.Lhs, single(e.Rhs))
	case *ast.ArithmeticOpExpr:
		if e.Operator == "^" {
			return call(e, PowName, e.Lhs, single(e.Rhs))
		}
		return m.fold(e)
	case *ast.UnaryMinusOpExpr:
		return m.fold(e)
	}
	return expr
}
