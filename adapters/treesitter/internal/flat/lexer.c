//go:build cgo

#include "lexer.h"
#include "flat.h"

#include <string.h>

// decode reads a character of several bytes. The source is valid UTF-8.
static void decode(Lexer *lexer, const uint8_t *bytes) {
  uint32_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
  int32_t character = bytes[0] & (0x7f >> size);
  for (uint32_t i = 1; i < size; i++) character = character << 6 | (bytes[i] & 0x3f);
  lexer->reader.character = character, lexer->character_size = size;
}

static inline void look(Lexer *lexer) {
  if (lexer->place.byte >= lexer->length) {
    lexer->reader.character = 0, lexer->character_size = 0;
    return;
  }
  const uint8_t *bytes = lexer->source + lexer->place.byte;
  lexer->reader.character = bytes[0], lexer->character_size = 1;
  if (bytes[0] >= 0x80) decode(lexer, bytes);
}

static void advance(Reader *reader, bool skip) {
  Lexer *lexer = (Lexer *)reader;
  Place next = {lexer->place.byte + lexer->character_size, lexer->place.line + (reader->character == '\n')};
  lexer->place = next;
  if (skip) lexer->start = next;
  look(lexer);
}

static void mark_end(Reader *reader) {
  Lexer *lexer = (Lexer *)reader;
  lexer->end = lexer->place, lexer->marked = true;
}

static uint32_t column(Reader *reader) {
  const Lexer *lexer = (Lexer *)reader;
  uint32_t characters = 0;
  for (uint32_t i = lexer->place.byte; i > 0 && lexer->source[i - 1] != '\n'; i--) {
    characters += (lexer->source[i - 1] & 0xc0) != 0x80;
  }
  return characters;
}

static bool at_end(const Reader *reader) { return ((const Lexer *)reader)->character_size == 0; }

static bool at_range_start(const Reader *reader) { return ((const Lexer *)reader)->place.byte == 0 && !at_end(reader); }

static inline void begin(Lexer *lexer, Place place) {
  lexer->place = lexer->start = place, lexer->marked = false, lexer->reader.symbol = 0;
  look(lexer);
}

static inline void finish(Lexer *lexer, Token *token, uint16_t symbol) {
  lexer->read += lexer->place.byte - token->end.byte;
  token->end = lexer->marked ? lexer->end : lexer->place;
  token->start = token->end.byte < lexer->start.byte ? token->end : lexer->start;
  token->symbol = symbol, token->keyword = false;
}

static bool scan(Lexer *lexer, uint16_t scanner_state, Token *token) {
  const Grammar *grammar = lexer->grammar;
  const ScannerState *before = token->scanner_state;
  grammar->scanner.restore(lexer->scanner, before ? before->bytes : NULL, before ? before->length : 0);
  begin(lexer, token->end);
  const bool *valid = grammar->scanner.valid_tokens + scanner_state * grammar->scanner_token_count;
  if (!grammar->scanner.scan(lexer->scanner, &lexer->reader, valid)) return false;
  finish(lexer, token, grammar->scanner.symbols[lexer->reader.symbol]);

  char bytes[SCANNER_STATE_SIZE];
  uint32_t length = grammar->scanner.save(lexer->scanner, bytes);
  if (before && before->length == length && memcmp(before->bytes, bytes, length) == 0) return true;
  ScannerState *after = arena_malloc(sizeof(ScannerState) + length);
  after->length = length;
  memcpy(after->bytes, bytes, length);
  token->scanner_state = after;
  return true;
}

bool lexer_next(Lexer *lexer, uint16_t state, Token *token) {
  const Grammar *grammar = lexer->grammar;
  LexMode mode = grammar->lex_modes[state];
  if (mode.scanner_state && scan(lexer, mode.scanner_state, token)) return true;
  begin(lexer, token->end);
  if (!grammar->lex(&lexer->reader, mode.state)) return false;
  finish(lexer, token, lexer->reader.symbol);
  if (token->symbol == SYMBOL_END || token->symbol != grammar->word_symbol) return true;

  begin(lexer, token->start);
  token->keyword = grammar->lex_keyword(&lexer->reader, 0);
  if (token->keyword && lexer->marked && lexer->end.byte == token->end.byte &&
      actions_for(lexer, state, lexer->reader.symbol)->count) {
    token->symbol = lexer->reader.symbol;
  }
  return true;
}

void lexer_open(Lexer *lexer, const Grammar *grammar, const uint16_t *table, const char *source, uint32_t length) {
  *lexer = (Lexer){
      .reader = {0, 0, advance, mark_end, column, at_range_start, at_end},
      .grammar = grammar,
      .table = table,
      .source = (const uint8_t *)source,
      .length = length,
      .scanner = grammar->scanner.create ? grammar->scanner.create() : NULL,
  };
}

void lexer_close(Lexer *lexer) {
  if (lexer->scanner) lexer->grammar->scanner.destroy(lexer->scanner);
}
