package luasrc

import (
	"slices"
	"strconv"

	"github.com/yuin/gopher-lua/ast"
)

// mostConstants bounds one function's literals, since the compiler's time grows with their square.
const mostConstants = 40_000

// table mends a constructor. The compiler takes a keyed call at the end for a list item too, and
// loses count at every fiftieth item.
func (m *mender) table(table *ast.TableExpr) ast.Expr {
	isKeyed := func(f *ast.Field) bool { return f.Key != nil }
	if len(table.Fields) > partItems && !slices.ContainsFunc(table.Fields, isKeyed) && isLiteral(table) {
		return m.inParts(table)
	}
	m.expressions(operands(table)...)
	var tail ast.Expr
	if last := len(table.Fields) - 1; last >= 0 && isKeyed(table.Fields[last]) {
		single(table.Fields[last].Value)
	} else if last >= partItems && givesList(table.Fields[last].Value) {
		tail = table.Fields[last].Value
		table.Fields = table.Fields[:last]
	}
	items := 0
	for _, field := range table.Fields {
		if isKeyed(field) {
			continue
		}
		items++
		if items > partItems {
			field.Key = at(field.Value, &ast.NumberExpr{Value: strconv.Itoa(items)})
			field.Value = single(field.Value)
		} else if tail != nil {
			single(field.Value)
		}
	}
	m.fn.constants += max(items-partItems, 0)
	if tail != nil {
		return call(table, ExtendName, table, at(table, &ast.NumberExpr{Value: strconv.Itoa(items)}), tail)
	}
	return table
}

// isLiteral reports whether an expression is plain data, which means the same in any function.
func isLiteral(expr ast.Expr) bool {
	switch expr.(type) {
	case ast.ConstExpr:
		return true
	case *ast.TableExpr, *ast.UnaryMinusOpExpr:
		return !slices.ContainsFunc(operands(expr), func(operand *ast.Expr) bool { return !isLiteral(*operand) })
	}
	return false
}

// inParts builds a long list of data in many small functions, each with few constants.
func (m *mender) inParts(table *ast.TableExpr) ast.Expr {
	const joinedAtOnce = 100 // arguments, each of which takes a register
	wrapped := func(value ast.Expr) ast.Expr {
		body := []ast.Stmt{at(table, &ast.ReturnStmt{Exprs: []ast.Expr{value}})}
		fn := at(table, &ast.FunctionExpr{ParList: &ast.ParList{}, Stmts: body})
		fn.SetLastLine(noTwin)
		return at(table, &ast.FuncCallExpr{Func: fn, AdjustRet: true})
	}
	var parts []ast.Expr
	constants := m.fn.constants
	for fields := range slices.Chunk(table.Fields, partItems) {
		m.fn.constants = 0
		parts = append(parts, wrapped(m.table(at(table, &ast.TableExpr{Fields: fields}))))
	}
	m.fn.constants = constants
	for size := partItems; len(parts) > 1; size *= joinedAtOnce {
		var joined []ast.Expr
		for some := range slices.Chunk(parts, joinedAtOnce) {
			stride := at(table, &ast.NumberExpr{Value: strconv.Itoa(size)})
			joined = append(joined, wrapped(call(table, JoinName, append([]ast.Expr{stride}, some...)...)))
		}
		parts = joined
	}
	return parts[0]
}
