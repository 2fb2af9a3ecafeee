package treesitter

import (
	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func typeScriptTable() *language { return withTypes(flat.TypeScript, ".ts", ".mts", ".cts") }

func tsxTable() *language { return withTypes(flat.TSX, ".tsx") }

// withTypes is JavaScript's table with what TypeScript adds. The signatures of
// an overloaded function are left out, since its implementation follows them.
func withTypes(grammar flat.Grammar, suffixes ...string) *language {
	table := javaScriptTable()
	table.name, table.grammar, table.suffixes = ports.LanguageTypeScript, grammar, suffixes
	table.respell = typeScriptRespell()
	for role, kinds := range map[role][]string{
		roleMember:   {"type_identifier"},
		roleFunction: {"method_signature", "abstract_method_signature"},
		roleModule:   {"internal_module", "module"},
		roleWrapper:  {"public_field_definition", "ambient_declaration"},
	} {
		table.roles[role] = append(table.roles[role], kinds...)
	}
	table.types["abstract_class_declaration"] = ports.ItemClass
	table.types["interface_declaration"] = ports.ItemInterface
	table.types["enum_declaration"] = ports.ItemEnum
	table.types["object_type"] = ports.ItemInterface
	table.items = map[string]ports.ItemKind{"type_alias_declaration": ports.ItemTypeAlias}
	table.on["public_field_definition"] = scriptBinding
	table.on["function_signature"] = func(w *walker, n node) { w.declared = n.Field("name") }
	return table
}
