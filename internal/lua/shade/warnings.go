package shade

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// leastByte is the number from which a channel is taken to be on a scale of 255, and not just bright.
const leastByte = 32

// leastOffScale is the number from which an argument of hsv or oklch is taken to be in degrees or per cent.
const leastOffScale = 10

// Warnings returns warnings of shaders that are valid Lua, and unlikely to be what was meant.
func (rt *Runtime) Warnings() []error {
	return slices.Concat(rt.warnings, rt.checkScales("hsv", hueScale, levelScale("saturation"), levelScale("value")),
		rt.checkScales("oklch", levelScale("lightness"), levelScale("chroma"), hueScale))
}

// channelScale is an argument of a colour's function, which other programs count differently.
type channelScale struct {
	name, runs string
	factors    []float64 // that would put a fraction on another scale
	cure       string
}

var hueScale = channelScale{"hue", "is in turns, from 0 to 1", []float64{255, 360}, "divide degrees by 360, or a byte by 255"}

func levelScale(name string) channelScale {
	return channelScale{name, "runs from 0 to 1", []float64{100, 255}, "divide a percentage by 100, or a byte by 255"}
}

// checkScales warns of the first call in each file that is like hsv(120, 100, 100).
func (rt *Runtime) checkScales(function string, scales ...channelScale) (warnings []error) {
	if rt.vm.Assigns(function) { // the script's own may take any scale
		return nil
	}
	warned := map[string]bool{}
	for _, call := range rt.vm.Calls(function) {
		for i, arg := range call.Args[:min(len(call.Args), len(scales))] {
			if number, ok := scales[i].exceededBy(arg); ok && !warned[call.File] {
				warned[call.File] = true
				problem := fmt.Sprintf("the %s of this %s has %g in it, and %s", scales[i].name, function, number, scales[i].runs)
				warnings = append(warnings, fault.New(call.Pos, problem, scales[i].cure))
			}
		}
	}
	return warnings
}

// exceededBy finds an argument such as 120, x * 360 or x % 360.
func (s channelScale) exceededBy(arg ast.Expr) (float64, bool) {
	if number, ok := literal(arg); ok {
		return number, number >= leastOffScale
	}
	e, ok := arg.(*ast.ArithmeticOpExpr)
	if !ok {
		return 0, false
	}
	if number, _ := literal(e.Rhs); (e.Operator == "*" || e.Operator == "%") && slices.Contains(s.factors, number) {
		return number, true
	}
	number, _ := literal(e.Lhs)
	return number, e.Operator == "*" && slices.Contains(s.factors, number)
}

func literal(expr ast.Expr) (float64, bool) {
	written, ok := expr.(*ast.NumberExpr)
	if !ok {
		return 0, false
	}
	number, err := strconv.ParseFloat(written.Value, 64)
	return number, err == nil
}

func (rt *Runtime) checkReturns(fn *lua.LFunction) {
	syntax := rt.vm.Syntax(fn.Proto)
	if syntax == nil || len(syntax.Stmts) == 0 {
		return
	}
	returns := appendReturns(nil, syntax.Stmts)
	if len(returns) == 0 {
		rt.warnings = append(rt.warnings, fault.New(definedAt(fn), "this shader has no return, so it shows nothing", "end it with return r, g, b"))
	}
	for _, statement := range returns {
		for _, result := range statement.Exprs {
			if number, ok := byteScale(result); ok {
				rt.warnings = append(rt.warnings, fault.New(fault.Pos{File: fn.Proto.SourceName, Line: statement.Line()},
					fmt.Sprintf("this colour has %g in it, and channels run from 0 to 1", number), "divide it by 255"))
				return
			}
		}
	}
}

// byteScale finds a result such as 128, or 255 * level.
func byteScale(result ast.Expr) (float64, bool) {
	if number, ok := literal(result); ok {
		return number, number >= leastByte
	}
	if e, ok := result.(*ast.ArithmeticOpExpr); ok {
		for _, side := range []ast.Expr{e.Lhs, e.Rhs} {
			if number, _ := byteScale(side); e.Operator == "*" && number == 255 {
				return number, true
			}
		}
	}
	return 0, false
}

func appendReturns(found []*ast.ReturnStmt, block []ast.Stmt) []*ast.ReturnStmt {
	for _, statement := range block {
		switch s := statement.(type) {
		case *ast.ReturnStmt:
			found = append(found, s)
		case *ast.IfStmt:
			found = appendReturns(appendReturns(found, s.Then), s.Else)
		case *ast.DoBlockStmt:
			found = appendReturns(found, s.Stmts)
		case *ast.WhileStmt:
			found = appendReturns(found, s.Stmts)
		case *ast.RepeatStmt:
			found = appendReturns(found, s.Stmts)
		case *ast.NumberForStmt:
			found = appendReturns(found, s.Stmts)
		case *ast.GenericForStmt:
			found = appendReturns(found, s.Stmts)
		}
	}
	return found
}
