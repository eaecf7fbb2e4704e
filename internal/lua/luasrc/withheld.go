package luasrc

import (
	"slices"

	"github.com/yuin/gopher-lua/ast"
)

// withheldLibraries are in every other Lua, so files take their functions without testing for them first.
var withheldLibraries = []string{"coroutine", "debug", "io", "os", "package"}

// spare turns os.clock into "os and os.clock" where it is only tested or copied. A library may then open
// with local clock = os.clock, and fails only if it calls that.
func (m *mender) spare(field *ast.AttrGetExpr) ast.Expr {
	library, isName := field.Object.(*ast.IdentExpr)
	key, isText := field.Key.(*ast.StringExpr)
	if !isName || !isText || !m.chunk.spared[mention{Name{library.Value, key.Value}, field.Line()}] || slices.Contains(m.scope, library.Value) {
		return field
	}
	return at(field, &ast.LogicalOpExpr{Operator: "and", Lhs: name(field, library.Value), Rhs: field})
}
