// The parts of the tree-sitter runtime that this package uses. The binding links
// the runtime but exports no header. The structs describe its private memory, so
// they hold for the pinned version alone; flat_test.go fails if they stop matching.
#ifndef HOMEBOY_RUNTIME_H
#define HOMEBOY_RUNTIME_H

#include "grammar.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the parsers need a little-endian machine; build with CGO_ENABLED=0"
#endif

enum { SYMBOL_ERROR = 0xffff, SYMBOL_ERROR_REPEAT = 0xfffe };

typedef struct {
  uint32_t bytes, rows, columns;
} Extent;

// A subtree on the heap. Its children lie directly before it.
typedef struct {
  uint32_t references;
  Extent padding, size;
  uint32_t lookahead, error_cost, child_count;
  uint16_t symbol, state;
  bool visible : 1, named : 1, extra : 1, fragile_left : 1, fragile_right : 1, changed : 1;
  bool external : 1, external_change : 1, column_bound : 1, missing : 1, keyword : 1;
  union {
    void *alignment;
    struct {
      uint32_t visible_children, named_children, visible_descendants;
      int32_t precedence;
      uint16_t repeat_depth, production;
    };
  };
} Branch;

// A small leaf is packed in the pointer's place, and marked by the lowest bit.
typedef union {
  const Branch *branch;
  struct {
    bool packed : 1, visible : 1, named : 1, extra : 1, changed : 1, missing : 1, keyword : 1;
    uint8_t symbol;
    uint16_t state;
    uint8_t padding_columns, padding_rows : 4, lookahead : 4, padding_bytes, size_bytes;
  } leaf;
} Subtree;

typedef struct {
  Subtree root;
} Tree;

typedef struct {
  uint32_t row, column;
} Point;

typedef struct {
  void *payload;
  const char *(*read)(void *payload, uint32_t offset, Point point, uint32_t *length);
  enum { INPUT_UTF8 } encoding;
} Input;

typedef struct Parser Parser;

Parser *ts_parser_new(void);
void ts_parser_delete(Parser *parser);
bool ts_parser_set_language(Parser *parser, const Grammar *grammar);
void ts_parser_set_cancellation_flag(Parser *parser, const size_t *flag);
Tree *ts_parser_parse(Parser *parser, const Tree *old, Input input);
void ts_set_allocator(void *(*)(size_t), void *(*)(size_t, size_t), void *(*)(void *, size_t), void (*)(void *));

#endif
