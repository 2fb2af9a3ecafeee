// The tables and lexers of a generated tree-sitter grammar, in ABI versions 13 and 14.
#ifndef HOMEBOY_GRAMMAR_H
#define HOMEBOY_GRAMMAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SYMBOL_END = 0, START_STATE = 1, NO_LEX_STATE = 0xffff, SCANNER_STATE_SIZE = 1024 };

// Reader is how a grammar's lexers see the source.
typedef struct Reader Reader;
struct Reader {
  int32_t character;
  uint16_t symbol;
  void (*advance)(Reader *, bool skip);
  void (*mark_end)(Reader *);
  uint32_t (*column)(Reader *);
  bool (*at_range_start)(const Reader *);
  bool (*at_end)(const Reader *);
};

enum { ACTION_SHIFT, ACTION_REDUCE, ACTION_ACCEPT };

// A list of actions starts with an entry that holds their count.
typedef union {
  uint8_t count, type;
  struct {
    uint8_t type;
    uint16_t state;
    bool extra, repetition;
  } shift;
  struct {
    uint8_t type, children;
    uint16_t symbol;
    int16_t precedence;
    uint16_t production;
  } reduce;
} Action;

typedef struct {
  uint16_t index, length;
} FieldSlice;

typedef struct {
  uint16_t field;
  uint8_t child;
  bool inherited;
} FieldEntry;

typedef struct {
  bool visible, named, supertype;
} SymbolTraits;

typedef struct {
  uint16_t state, scanner_state;
} LexMode;

typedef struct {
  uint32_t version, symbol_count, alias_count, token_count, scanner_token_count;
  uint32_t state_count, large_state_count, production_count, field_count;
  uint16_t longest_production;
  const uint16_t *large_states, *small_states;
  const uint32_t *small_state_offsets;
  const Action *actions;
  const void *symbol_names, *field_names;
  const FieldSlice *field_slices;
  const FieldEntry *field_entries;
  const SymbolTraits *traits;
  const uint16_t *public_symbols, *alias_map, *aliases;
  const LexMode *lex_modes;
  bool (*lex)(Reader *, uint16_t state);
  bool (*lex_keyword)(Reader *, uint16_t state);
  uint16_t word_symbol;
  // The scanner is the grammar's hand-written lexer, which has a state of its own.
  struct {
    const bool *valid_tokens;
    const uint16_t *symbols;
    void *(*create)(void);
    void (*destroy)(void *);
    bool (*scan)(void *, Reader *, const bool *valid_tokens);
    unsigned (*save)(void *, char *);
    void (*restore)(void *, const char *, unsigned);
  } scanner;
} Grammar;

// field_of names the field that a production's child fills, or else gives the inherited one.
static inline uint8_t field_of(const Grammar *grammar, uint16_t production, uint32_t child, uint8_t inherited) {
  if (production == 0 || grammar->field_count == 0) return inherited;
  FieldSlice slice = grammar->field_slices[production];
  for (const FieldEntry *entry = grammar->field_entries + slice.index; slice.length--; entry++) {
    if (!entry->inherited && entry->child == child) return entry->field;
  }
  return inherited;
}

// alias_of gives the symbol that a production shows its child as, or zero.
static inline uint16_t alias_of(const Grammar *grammar, uint16_t production, uint32_t child) {
  return production ? grammar->aliases[production * grammar->longest_production + child] : 0;
}

#endif
