package api

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A description lists what a caller can rely on, one fact a line, so that a change is compatible if it only adds lines.
//
// A caller cannot write the name of an internal type, so each is called "internal" and may be moved or renamed.
// A caller can still use its fields and methods, so those are listed under each name that leads to it.
type description struct {
	facts []string
	// uses has the internal types that public declarations mention, each with the name of one such declaration.
	uses map[*types.TypeName]string
	// aliased has the types for which a public package has an alias.
	aliased map[*types.TypeName]bool
	// inside has the internal types whose members are being listed, outermost first.
	inside []*types.Named
}

// describe lists the exported names of some packages.
func describe(packages []*types.Package) *description {
	d := &description{
		uses:    map[*types.TypeName]string{},
		aliased: map[*types.TypeName]bool{},
	}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			if object.Exported() {
				d.addObject(qualifiedName(object), object)
			}
		}
	}
	slices.Sort(d.facts)
	d.facts = slices.Compact(d.facts)
	return d
}

// qualifiedName returns a name such as "engine.Rig", "time.Duration" or "error".
func qualifiedName(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return strings.TrimPrefix(object.Pkg().Path(), module) + "." + object.Name()
}

func (d *description) add(name, fact string) {
	d.facts = append(d.facts, name+": "+fact)
}

// addObject lists one declaration of a package.
func (d *description) addObject(name string, object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		d.add(name, "const "+d.spell(name, object.Type())+" = "+object.Val().ExactString())
	case *types.Var:
		d.add(name, "var "+d.spell(name, object.Type()))
	case *types.Func:
		d.add(name, d.spell(name, object.Type()))
	case *types.TypeName:
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if !object.IsAlias() {
			d.addType(name, named)
			return
		}
		if isNamed {
			d.aliased[named.Obj()] = true
		}
		d.add(name, "alias of "+d.spell(name, object.Type()))
	}
}

// addType lists what a type is made of, and its methods.
func (d *description) addType(name string, named *types.Named) {
	if types.Comparable(named) {
		d.add(name, "comparable")
	}
	if structure, isStruct := named.Underlying().(*types.Struct); isStruct {
		d.add(name, "type struct")
		d.addFields(name, structure)
	} else {
		d.add(name, "type "+d.spell(name, named.Underlying()))
	}

	ofValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		method := selection.Obj()
		if !method.Exported() {
			continue
		}
		member := name + "." + method.Name()
		d.add(member, "method "+d.spell(member, method.Type()))
		if ofValue.Lookup(method.Pkg(), method.Name()) != nil {
			d.add(member, "needs no pointer")
		}
	}
}

// addFields lists the exported fields of a struct, with those that an unexported embedded struct gives it.
func (d *description) addFields(name string, structure *types.Struct) {
	for field := range structure.Fields() {
		member := name + "." + field.Name()
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		switch {
		case field.Exported():
			d.add(member, "field "+d.spell(member, field.Type()))
			if field.Embedded() {
				d.add(member, "embedded")
			}
		case field.Embedded() && isStruct:
			d.addFields(name, inner)
		}
	}
}

// spell writes the type that a name has, without what a caller cannot depend on, such as the names of arguments.
func (d *description) spell(name string, of types.Type) string {
	switch of := types.Unalias(of).(type) {
	case *types.Named:
		return d.spellNamed(name, of)
	case *types.Basic:
		return types.Typ[of.Kind()].Name() // The types byte and uint8 are the same.
	case *types.Pointer:
		return "*" + d.spell(name, of.Elem())
	case *types.Slice:
		return "[]" + d.spell(name, of.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", of.Len(), d.spell(name, of.Elem()))
	case *types.Map:
		return "map[" + d.spell(name+"(key)", of.Key()) + "]" + d.spell(name, of.Elem())
	case *types.Chan:
		arrows := map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return arrows[of.Dir()] + d.spell(name, of.Elem())
	case *types.Signature:
		return d.spellSignature(name, of)
	case *types.Interface:
		// The methods share a line, because one more would break a caller's own implementation.
		var methods []string
		for method := range of.Methods() {
			methods = append(methods, method.Name()+" "+d.spell(name+"."+method.Name(), method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	case *types.Struct:
		var fields []string
		for field := range of.Fields() {
			fields = append(fields, field.Name()+" "+d.spell(name+"."+field.Name(), field.Type()))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	default:
		return of.String()
	}
}

func (d *description) spellNamed(name string, named *types.Named) string {
	object := named.Obj()
	if object.Pkg() == nil || !isInternal(object.Pkg().Path()) {
		var arguments []string
		for argument := range named.TypeArgs().Types() {
			arguments = append(arguments, d.spell(name, argument))
		}
		if len(arguments) == 0 {
			return qualifiedName(object)
		}
		return qualifiedName(object) + "[" + strings.Join(arguments, ", ") + "]"
	}

	if len(d.inside) == 0 {
		d.uses[object] = name
	}
	if !slices.Contains(d.inside, named) {
		d.inside = append(d.inside, named)
		d.addType(name, named)
		d.inside = d.inside[:len(d.inside)-1]
	}
	return "internal"
}

func (d *description) spellSignature(name string, signature *types.Signature) string {
	arguments := d.spellTuple(name, "argument", signature.Params())
	if signature.Variadic() {
		last := len(arguments) - 1
		arguments[last] = "..." + strings.TrimPrefix(arguments[last], "[]")
	}
	text := "func(" + strings.Join(arguments, ", ") + ")"

	results := d.spellTuple(name, "result", signature.Results())
	if len(results) == 0 {
		return text
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

func (d *description) spellTuple(name, role string, tuple *types.Tuple) []string {
	var spelt []string
	for i := range tuple.Len() {
		place := fmt.Sprintf("%s(%s %d)", name, role, i+1)
		spelt = append(spelt, d.spell(place, tuple.At(i).Type()))
	}
	return spelt
}
