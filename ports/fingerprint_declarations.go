package ports

// Visibility says who may use a declaration.
type Visibility string

// The visibilities. Protected also stands for Rust's pub(crate) and Swift's internal.
const (
	Public    Visibility = "public"
	Protected Visibility = "protected"
	Private   Visibility = "private"
)

// ItemKind is a sort of declaration.
type ItemKind string

// The sorts of declaration.
const (
	ItemFunction  ItemKind = "function"
	ItemTest      ItemKind = "test"
	ItemClass     ItemKind = "class"
	ItemStruct    ItemKind = "struct"
	ItemInterface ItemKind = "interface"
	ItemTrait     ItemKind = "trait"
	ItemEnum      ItemKind = "enum"
	ItemImpl      ItemKind = "impl"
	ItemConst     ItemKind = "const"
	ItemStatic    ItemKind = "static"
	ItemTypeAlias ItemKind = "type_alias"
	ItemModule    ItemKind = "module"
	ItemMacro     ItemKind = "macro"
)

// Item is a top-level declaration.
type Item struct {
	Name       string
	Kind       ItemKind
	Visibility Visibility
	// Owner is the receiver of a method declared at the top level, as in Go.
	Owner string
	// Lines includes the comments and attributes directly above.
	Lines LineRange
	// Test marks a test, or a module of tests.
	Test bool
	// Conditional marks one inside a block, such as `if (!function_exists())`.
	Conditional bool
}

// TypeDeclaration is a type, or a block that adds to one.
type TypeDeclaration struct {
	Name       string
	Kind       ItemKind
	Visibility Visibility
	// Extends is the parent class, as written.
	Extends string
	// Implements holds interfaces, protocols, further parents and traits, as written.
	Implements []string
	// Traits are those of Implements that the body mixes in.
	Traits []string
	// Properties are the names of the fields, without a sigil.
	Properties []string
	Abstract   bool
	// Lines runs from the declaration to the end of its body.
	Lines LineRange
}

// Function is a named function or method.
type Function struct {
	Name string
	// Owner is the type that it belongs to: empty for a free function, and
	// AnonymousOwner for a method of a nameless class or object.
	Owner      string
	Visibility Visibility
	// Exported says that it is part of the file's public API.
	Exported bool
	// Modifiers are words such as static, final, abstract and async, sorted, without the visibility.
	Modifiers []string
	// Parameters are the names, without a sigil or a receiver. A pattern has an empty name.
	Parameters []string
	// UnusedParameters leaves out `_*` names and promoted ones. It is empty when
	// the body is absent, is empty, only throws or reads its arguments dynamically, and for
	// an Override or a Decorated function. It does not know of other files, nor of callbacks.
	UnusedParameters []string
	// Signature is the source from the first modifier up to the body.
	Signature string
	// Lines runs from the declaration to its end; DocStart is the first line of
	// the comments and attributes directly above, or Lines.Start.
	Lines    LineRange
	DocStart int
	// Body is zero when there is none, as in an interface.
	Body LineRange
	// TokenStart and TokenEnd slice the body out of the file's Tokens.
	TokenStart, TokenEnd int
	// Hash covers the body's tokens, and StructuralHash the same with names and literals
	// blanked. Both are zero for a body of under three inner lines, or a Broken one.
	Hash, StructuralHash uint64
	// Calls holds the last segment of each name called, in order, with repeats.
	Calls []string

	// Test marks a test or its fixture, by name, attribute or enclosing module.
	Test bool
	// Override says that the file itself shows a parent to fix the signature: by a
	// keyword, a trait's impl block, or a call to the parent's method of that name.
	Override bool
	// Decorated says that an attribute or decorator may call it or fix its signature.
	Decorated bool
	// Deprecated says that its comment or attribute marks it so.
	Deprecated bool
	// Published says that its comment declares it part of an API, by @since or @api.
	Published bool
	// Internal says that its comment keeps it out of one, by @internal or @access private.
	Internal bool
	// Nested marks a function declared inside another.
	Nested bool
	// Conditional marks one inside a block, such as `if (!function_exists())`.
	Conditional bool
	// Broken says that it holds a syntax error.
	Broken bool
}

// IsConstructor knows the names that PHP, JavaScript and Python give a constructor.
func (f *Function) IsConstructor() bool {
	return f.Name == "__construct" || f.Name == "constructor" || f.Name == "__init__"
}

// AnonymousOwner is the Owner of a method whose type has no name.
const AnonymousOwner = "(anonymous)"
