// Package api lists what a Go package exports, one promise to a line, so that a test can hold
// today's packages to the listing of a release.
package api

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// List returns the promises of a package, sorted. A compatible change only adds lines.
func List(pkg *types.Package) []string {
	var lines []string
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		for _, promise := range promises(object) {
			lines = append(lines, pkg.Name()+"."+name+promise)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// Broken returns the released promises that today's listing lacks.
func Broken(released, today []string) []string {
	return slices.DeleteFunc(slices.Clone(released), func(line string) bool { return slices.Contains(today, line) })
}

func promises(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", spell(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.TypeName:
		return typePromises(object.Type())
	}
	return []string{" " + spell(object.Type())}
}

func typePromises(t types.Type) (lines []string) {
	if types.Comparable(t) {
		lines = append(lines, " is comparable")
	}
	if _, isStruct := t.Underlying().(*types.Struct); isStruct {
		lines = append(lines, " struct")
	} else {
		// An interface is one line, since a new method breaks those who implement it.
		lines = append(lines, " type "+spell(t.Underlying()))
	}
	for _, name := range fieldNames(t, map[types.Type]bool{}) {
		found, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
		if field, ok := found.(*types.Var); ok {
			lines = append(lines, "."+name+" field "+spell(field.Type()))
		}
	}
	for receiver, of := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, fmt.Sprintf(".%s on %s %s", method.Obj().Name(), receiver, spell(method.Type())))
			}
		}
	}
	return lines
}

// fieldNames returns the exported fields of a struct, with those of the structs that it embeds.
func fieldNames(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, isStruct := t.Underlying().(*types.Struct)
	if !isStruct || seen[t] {
		return nil
	}
	seen[t] = true
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}

// spell writes a type without the names of its parameters, which are free to change.
func spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		return strings.TrimSuffix("func"+spellAll(t.Params(), t.Variadic())+" "+spellAll(t.Results(), false), " ()")
	case *types.Interface:
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Name()+" "+spell(method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	}
	return types.TypeString(t, (*types.Package).Name)
}

func spellAll(list *types.Tuple, variadic bool) string {
	var parts []string
	for v := range list.Variables() {
		parts = append(parts, spell(v.Type()))
	}
	if variadic {
		parts[len(parts)-1] = "..." + strings.TrimPrefix(parts[len(parts)-1], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
