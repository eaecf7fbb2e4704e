package wide

import (
	"slices"
	"strconv"

	"github.com/ledseq/ledseq/internal/lua/object"
	"github.com/yuin/gopher-lua/ast"
)

type opcode uint8

const (
	opConst    opcode = iota // value
	opLocal                  // local
	opCaptured               // slot among the closure's cells
	opUpvalue                // slot among the upvalues of the show's closure
	opGlobal                 // name
	opVarargs
	opSingle // a, cut to one value
	opIndex  // a[b]
	opCall   // a(list)
	opMethod // a:value(list)
	opFunction
	opTable // list of opField
	opField // [a] = b, or b alone
	opAnd
	opOr
	opNot
	opLength
	opNegate
	opAdd
	opSub
	opMul
	opDiv
	opMod
	opPow
	opConcat
	opEqual
	opLess
	opLessEq

	opBlock   // list
	opLabels  // list, some of it opLabel
	opDeclare // locals = list
	opAssign  // targets = list
	opIf      // a ? b : c
	opWhile   // a, body b
	opRepeat  // body b, until a
	opCount   // local = list, body b
	opEach    // locals in list, body b
	opReturn  // list
	opBreak
	opGoto  // name
	opLabel // name
)

// node is an expression or a statement, with its names resolved.
type node struct {
	op      opcode
	swapped bool // a > b is b < a, but a is still evaluated first
	line    int32
	slot    int32 // for a statement, how many of the frame's slots are in use before it
	limit   limit // on what the pixels may do here to differing extents
	// found is the kinds that pixels have found here in tables that are read where they lie, and others
	// the strings and functions. copies says that they need more of what they find than such a reading gives.
	found  kinds
	others []object.Value
	// othersFound counts them, with those that have since been collected.
	othersFound int
	copies      bool
	a, b, c     *node
	list        []*node
	targets     []*node
	local       *variable
	locals      []*variable
	name        string
	value       value
	fn          *function
}

type variable struct {
	name     string
	slot     int32
	captured bool
}

type function struct {
	file     string
	params   []*variable
	varargs  bool
	slots    int32
	body     *node
	captures []*node // in the function around it, each an opLocal or opCaptured
	depth    limit   // on calls of itself that not all pixels make
}

// resolver turns one function's syntax into nodes.
type resolver struct {
	library  *Library
	fn       *function
	outer    *resolver
	free     func(name string) *node // for names that no enclosing function here declares
	scope    []*variable
	captured []string
	quiet    bool // the planner's own Lua, whose lines mean nothing to a user
}

func (r *resolver) function(syntax *ast.FunctionExpr) *function {
	r.fn.varargs, r.fn.params = syntax.ParList.HasVargs, r.declare(syntax.ParList.Names...)
	r.fn.body = r.block(syntax.Stmts)
	return r.fn
}

func (r *resolver) declare(names ...string) []*variable {
	first := len(r.scope)
	for _, name := range names {
		r.scope = append(r.scope, &variable{name: name, slot: int32(len(r.scope))})
	}
	r.fn.slots = max(r.fn.slots, int32(len(r.scope)))
	return slices.Clone(r.scope[first:])
}

func (r *resolver) lookUp(name string) *node {
	for _, local := range slices.Backward(r.scope) {
		if local.name == name {
			return &node{op: opLocal, local: local, name: name}
		}
	}
	if r.outer == nil {
		return r.free(name)
	}
	if !slices.Contains(r.captured, name) {
		outside := r.outer.lookUp(name)
		if outside.op == opLocal {
			outside.local.captured = true
		} else if outside.op != opCaptured {
			return outside
		}
		r.captured, r.fn.captures = append(r.captured, name), append(r.fn.captures, outside)
	}
	return &node{op: opCaptured, slot: int32(slices.Index(r.captured, name)), name: name}
}

func (r *resolver) line(at ast.PositionHolder) int32 {
	if r.quiet {
		return 0
	}
	return int32(at.Line())
}

func (r *resolver) block(statements []ast.Stmt) *node {
	before := len(r.scope)
	block := r.openBlock(statements)
	r.scope = r.scope[:before]
	// A goto may jump past locals to labels that end a block, so those locals are not live there.
	for _, last := range slices.Backward(block.list) {
		if last.op != opLabel {
			break
		}
		last.slot = block.slot
	}
	return block
}

// openBlock leaves the block's locals in scope.
func (r *resolver) openBlock(statements []ast.Stmt) *node {
	block := &node{op: opBlock, slot: int32(len(r.scope))}
	for _, syntax := range statements {
		slot := int32(len(r.scope))
		n := r.statement(syntax)
		n.slot, n.line = slot, r.line(syntax)
		if n.op == opLabel {
			block.op = opLabels
		}
		block.list = append(block.list, n)
	}
	return block
}

func (r *resolver) statement(syntax ast.Stmt) *node {
	before := len(r.scope)
	if s, ok := syntax.(*ast.LocalAssignStmt); ok {
		return &node{op: opDeclare, list: r.expressions(s.Exprs...), locals: r.declare(s.Names...)}
	}
	defer func() { r.scope = r.scope[:before] }()
	switch s := syntax.(type) {
	case *ast.AssignStmt:
		return &node{op: opAssign, targets: r.expressions(s.Lhs...), list: r.expressions(s.Rhs...)}
	case *ast.FuncCallStmt:
		return r.expression(s.Expr)
	case *ast.DoBlockStmt:
		return r.block(s.Stmts)
	case *ast.IfStmt:
		return &node{op: opIf, a: r.expression(s.Condition), b: r.block(s.Then), c: r.block(s.Else)}
	case *ast.WhileStmt:
		return &node{op: opWhile, a: r.expression(s.Condition), b: r.block(s.Stmts)}
	case *ast.RepeatStmt:
		return &node{op: opRepeat, b: r.openBlock(s.Stmts), a: r.expression(s.Condition)}
	case *ast.NumberForStmt:
		bounds := append(r.expressions(s.Init, s.Limit), &node{op: opConst, value: constant(1)})
		if s.Step != nil {
			bounds[2] = r.expression(s.Step)
		}
		return &node{op: opCount, list: bounds, local: r.declare(s.Name)[0], b: r.block(s.Stmts)}
	case *ast.GenericForStmt:
		return &node{op: opEach, list: r.expressions(s.Exprs...), locals: r.declare(s.Names...), b: r.block(s.Stmts)}
	case *ast.ReturnStmt:
		return &node{op: opReturn, list: r.expressions(s.Exprs...)}
	case *ast.GotoStmt:
		return &node{op: opGoto, name: s.Label}
	case *ast.LabelStmt:
		return &node{op: opLabel, name: s.Name}
	case *ast.BreakStmt:
		return &node{op: opBreak}
	}
	panic("wide: a statement that the sandbox should have rewritten")
}

func (r *resolver) expressions(syntax ...ast.Expr) []*node {
	nodes := make([]*node, len(syntax))
	for i, e := range syntax {
		nodes[i] = r.expression(e)
	}
	return nodes
}

func (r *resolver) expression(syntax ast.Expr) *node {
	n := r.bareExpression(syntax)
	n.line = r.line(syntax)
	return n
}

var operators = map[string]opcode{
	"+": opAdd, "-": opSub, "*": opMul, "/": opDiv, "%": opMod, "^": opPow, "..": opConcat, "and": opAnd, "or": opOr,
	"==": opEqual, "~=": opEqual, "<": opLess, ">": opLess, "<=": opLessEq, ">=": opLessEq,
}

func (r *resolver) binary(operator string, a, b ast.Expr) *node {
	n := &node{op: operators[operator], a: r.expression(a), b: r.expression(b), swapped: operator[0] == '>', line: r.line(a)}
	if operator == "~=" {
		return &node{op: opNot, a: n}
	}
	return n
}

func (r *resolver) bareExpression(syntax ast.Expr) *node {
	cut := func(n *node, single bool) *node {
		n.line = r.line(syntax)
		if single {
			return &node{op: opSingle, a: n}
		}
		return n
	}
	switch e := syntax.(type) {
	case *ast.NilExpr:
		return &node{op: opConst}
	case *ast.TrueExpr:
		return &node{op: opConst, value: yes}
	case *ast.FalseExpr:
		return &node{op: opConst, value: no}
	case *ast.NumberExpr:
		parsed, _ := strconv.ParseFloat(e.Value, 64) // the sandbox has checked it; too large is infinite
		return &node{op: opConst, value: constant(parsed)}
	case *ast.StringExpr:
		return &node{op: opConst, value: r.library.text(e.Value)}
	case *ast.IdentExpr:
		return r.lookUp(e.Value)
	case *ast.Comma3Expr:
		return cut(&node{op: opVarargs}, e.AdjustRet)
	case *ast.AttrGetExpr:
		return &node{op: opIndex, a: r.expression(e.Object), b: r.expression(e.Key)}
	case *ast.FuncCallExpr:
		if e.Func == nil {
			return cut(&node{op: opMethod, a: r.expression(e.Receiver), value: r.library.text(e.Method), list: r.expressions(e.Args...)}, e.AdjustRet)
		}
		return cut(&node{op: opCall, a: r.expression(e.Func), list: r.expressions(e.Args...)}, e.AdjustRet)
	case *ast.FunctionExpr:
		inner := &resolver{library: r.library, fn: &function{file: r.fn.file}, outer: r, quiet: r.quiet}
		return &node{op: opFunction, fn: inner.function(e)}
	case *ast.TableExpr:
		table := &node{op: opTable}
		for _, field := range e.Fields {
			item := &node{op: opField}
			if field.Key != nil {
				item.a = r.expression(field.Key)
			}
			item.b = r.expression(field.Value)
			table.list = append(table.list, item)
		}
		return table
	case *ast.LogicalOpExpr:
		return r.binary(e.Operator, e.Lhs, e.Rhs)
	case *ast.RelationalOpExpr:
		return r.binary(e.Operator, e.Lhs, e.Rhs)
	case *ast.ArithmeticOpExpr:
		return r.binary(e.Operator, e.Lhs, e.Rhs)
	case *ast.StringConcatOpExpr:
		return r.binary("..", e.Lhs, e.Rhs)
	case *ast.UnaryMinusOpExpr:
		return &node{op: opNegate, a: r.expression(e.Expr)}
	case *ast.UnaryNotOpExpr:
		return &node{op: opNot, a: r.expression(e.Expr)}
	case *ast.UnaryLenOpExpr:
		return &node{op: opLength, a: r.expression(e.Expr)}
	}
	panic("wide: an expression that the sandbox should have rewritten")
}

// givesList reports whether the expression may have any number of values.
func (n *node) givesList() bool { return n.op == opCall || n.op == opMethod || n.op == opVarargs }

// rootName returns the variable that an expression such as a.b[c] starts from, or "".
func (n *node) rootName() string {
	for n.op == opIndex {
		n = n.a
	}
	return n.name
}
