// What Go and C share: one call parses a file and leaves its tree as an array.
#ifndef HOMEBOY_FLAT_H
#define HOMEBOY_FLAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// FlatNode has the layout of the Go type `record`.
typedef struct {
  uint32_t start, end, line, end_line, parent, after;
  uint16_t symbol;
  uint8_t field, flags;
} FlatNode;

enum { FLAT_BROKEN = 1, FLAT_MISSING = 2 };

typedef enum { FLAT_OK, FLAT_TOO_DEEP, FLAT_TOO_COSTLY, FLAT_DECLINED } FlatStatus;

typedef struct {
  uint32_t depth;
  size_t memory, allocations;
} FlatLimits;

typedef struct {
  FlatStatus status;
  FlatNode *nodes;
  uint32_t count;
} FlatTree;

typedef struct Arena Arena;

// flat_install routes tree-sitter's allocations through the arenas. Call it once.
void flat_install(void);
Arena *flat_arena_new(void);
void flat_arena_delete(Arena *arena);
// flat_parse returns nodes that live until the arena is next used.
FlatTree flat_parse(Arena *arena, const void *language, const char *source, uint32_t length, FlatLimits limits);
// flat_expand fills a zeroed table of state_count rows and symbol_count columns.
void flat_expand(const void *language, uint16_t *table);
// flat_parse_clean is a faster flat_parse for valid UTF-8. It declines source with a syntax error.
FlatTree flat_parse_clean(Arena *arena, const void *language, const uint16_t *table, const char *source, uint32_t length,
                          FlatLimits limits);

// arena_enter empties the arena and makes it serve this thread until arena_leave.
// The flag that it returns is raised once a limit is passed.
size_t *arena_enter(Arena *arena, FlatLimits limits);
void arena_leave(void);
void *arena_malloc(size_t size);
void *arena_realloc(void *old, size_t size);

#endif
