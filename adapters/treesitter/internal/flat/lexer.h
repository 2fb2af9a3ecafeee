// Runs a grammar's lexers over source that lies whole in memory, for shortcut.c.
#ifndef HOMEBOY_LEXER_H
#define HOMEBOY_LEXER_H

#include "grammar.h"

typedef struct {
  uint32_t byte, line;
} Place;

// ScannerState is what the grammar's scanner remembers after a token.
typedef struct {
  uint32_t length;
  char bytes[];
} ScannerState;

typedef struct {
  Place start, end;
  const ScannerState *scanner_state;
  uint16_t symbol;
  // keyword says that the word may also be read as a plain name.
  bool keyword;
} Token;

typedef struct {
  Reader reader;
  const Grammar *grammar;
  const uint16_t *table;
  const uint8_t *source;
  uint32_t length, character_size;
  Place place, start, end;
  bool marked;
  void *scanner;
  // read counts the bytes of all tokens, which going back reads again.
  size_t read;
} Lexer;

static inline const Action *actions_for(const Lexer *lexer, uint16_t state, uint16_t symbol) {
  return &lexer->grammar->actions[lexer->table[state * lexer->grammar->symbol_count + symbol]];
}

void lexer_open(Lexer *lexer, const Grammar *grammar, const uint16_t *table, const char *source, uint32_t length);
void lexer_close(Lexer *lexer);
// lexer_next replaces token with the one that follows it, if the parse state allows one.
bool lexer_next(Lexer *lexer, uint16_t state, Token *token);

#endif
