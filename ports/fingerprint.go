package ports

import "context"

// Fingerprinter reduces a source file to the facts that an audit needs.
// Its methods are safe for concurrent use.
type Fingerprinter interface {
	// Language names the language of a path, judged by its name alone, or is
	// empty when the file is not for this fingerprinter.
	Language(path string) Language
	// Version changes whenever the same file could get another fingerprint.
	Version() string
	// Fingerprint reads content, which is UTF-8 or a one-byte encoding such as
	// Latin-1; the caller decodes UTF-16. Syntax errors are facts, not failures.
	// An error is the reason to skip the file, unless it is ErrNoParsers or ctx's.
	Fingerprint(ctx context.Context, path string, content []byte) (Fingerprint, error)
}

// ErrNoParsers means that no file can be parsed, so skipping one does not help.
const ErrNoParsers = fingerprintError("this homeboy was built without the parsers; build it with CGO_ENABLED=1 and a C compiler")

type fingerprintError string

func (e fingerprintError) Error() string { return string(e) }

// Language is a programming language, in lower case.
type Language string

// The built-in languages. JSX counts as JavaScript, and TSX as TypeScript.
const (
	LanguagePHP        Language = "php"
	LanguageGo         Language = "go"
	LanguageRust       Language = "rust"
	LanguageJavaScript Language = "javascript"
	LanguageTypeScript Language = "typescript"
	LanguagePython     Language = "python"
	LanguageSwift      Language = "swift"
)

// Fingerprint is what is known of one file. It does not hold the file's path.
// Lists are in source order unless they say otherwise, and all text is UTF-8.
// An extension's script leaves lines at zero and Parsed false.
type Fingerprint struct {
	Language Language
	// Parsed says that a built-in parser made this, so every field is filled.
	Parsed bool
	// Lines counts the file's lines.
	Lines int
	// Generated says that the file's header declares it to be a tool's output.
	Generated bool

	// Namespace is the first namespace or package that the file declares.
	Namespace      string
	NamespaceLines LineRange
	Imports        []Import
	// Types are classes, structs, interfaces, traits and enums, at any depth, and
	// blocks that add to a type (ItemImpl). The first that is no such block is the file's type.
	Types []TypeDeclaration
	// Functions are the named functions and methods, at any depth.
	Functions []Function
	// Items are the top-level declarations.
	Items []Item

	// Calls holds the last segment of every name called, sorted and distinct.
	Calls []string
	// References holds every name that the code uses, sorted and distinct: calls,
	// other identifiers, and strings that could name a function. Comments, and the
	// name in a function's or type's own declaration, do not count.
	References []string
	// DynamicPrefixes are the fixed starts of names built at run time, such as
	// "column_" in 'column_' . $name, sorted and distinct.
	DynamicPrefixes []string
	// Registrations are the names given to add_action, register_* and the like.
	Registrations []Registration
	// HookCallbacks are the functions given to them, without a class, sorted and distinct.
	HookCallbacks []string
	// Hooks are the hooks that the file fires.
	Hooks []Hook

	DeadCodeMarkers []DeadCodeMarker
	// Comments are the whole-line comments, doc comments aside, that start with
	// "todo", "fixme", "hack", "xxx", "temporary", "workaround", "remove after",
	// "legacy:" or "outdated", in any case. The start may be part of a longer word.
	Comments []Comment
	Ignores  []Ignore
	// SyntaxErrors are the places that did not parse. Facts near them may be missing.
	SyntaxErrors []LineRange
	// Tokens is the code without comments, imports and namespace lines. A run of inline HTML is one literal.
	Tokens []Token
}

// LineRange is a run of lines, counted from 1, with both ends included.
type LineRange struct{ Start, End int }

// Import is one imported name. A grouped import gives one for each member.
type Import struct {
	// Path is whole, in the language's own spelling, without quotes: Shop\Cart,
	// std::fmt::Display, os.path, net/http.
	Path string
	// Name is the member taken from Path, where the language names the two apart,
	// as in `import {Name} from "Path"`.
	Name string
	// Alias is the local name, if the import gives one.
	Alias string
	// Exported marks a re-export, such as `pub use`.
	Exported bool
	// Nested marks an import inside a function, a type or an inline module.
	Nested bool
	// Lines covers the whole statement.
	Lines LineRange
}

// Registration is a name handed to a framework.
type Registration struct {
	// Function is the one called, such as add_action.
	Function, Name string
	Line           int
}

// Hook is a fired hook. A name built at run time keeps its source text.
type Hook struct {
	// Type is "action" or "filter".
	Type, Name string
	Line       int
}

// DeadCodeMarker is a note that silences a tool about an item.
type DeadCodeMarker struct {
	Item string
	Line int
	// Type is allow_dead_code, coverage_ignore or phpstan_ignore, or a script's own.
	Type string
}

// Comment is one line of a comment, without its delimiters.
type Comment struct {
	Text string
	Line int
}

// Ignore is a `homeboy:ignore KIND[, KIND]` comment.
type Ignore struct {
	// Kinds are the words that follow, as written, up to a reason.
	Kinds []string
	Line  int
	// Target is the line that it speaks of: its own when code precedes it there,
	// else the next line of code. It is zero when no code follows.
	Target int
}

// Token is one word, literal or sign of the code.
type Token struct {
	// Hash is equal for equal text. Its low three bits are the TokenClass.
	Hash uint32
	// Line is where the token starts.
	Line uint32
}

// Class says what sort of token this is.
func (t Token) Class() TokenClass { return TokenClass(t.Hash & 7) }

// TokenClass is a sort of token.
type TokenClass uint8

// The sorts of token.
const (
	// TokenOperator is any sign that no other class covers.
	TokenOperator TokenClass = iota
	// TokenBracket is one of ( ) [ ] { }, or the < or > of type arguments.
	TokenBracket
	// TokenSeparator is a comma or a semicolon.
	TokenSeparator
	TokenKeyword
	TokenName
	// TokenLiteral is a number, a whole string, a boolean or null.
	TokenLiteral
)
