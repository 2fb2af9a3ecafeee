//go:build cgo

// A parse makes millions of small allocations that all end together. An arena
// serves them from a few large chunks and forgets them at once, and its counts
// bound the parse in a way that, unlike a clock, is the same on every machine.
#include "flat.h"
#include "runtime.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  CHUNK_SIZE = 1 << 20,
  KEPT_CHUNKS = 8,
  STEP = 16,
  SMALL_CLASSES = 64,
  LARGEST_SMALL = STEP * (SMALL_CLASSES - 1),
};

typedef struct Chunk {
  struct Chunk *next;
} Chunk;

// Large blocks come from malloc, and are linked so that none outlives the parse.
typedef struct Large {
  struct Large *next, *previous;
  uint64_t capacity;
} Large;

struct Arena {
  char *next, *limit;
  size_t allocations_left, memory, memory_limit, exhausted;
  void *freed[SMALL_CLASSES];
  Chunk *first, *last;
  Large large;
};

static _Thread_local Arena *current;

// Every block is preceded by its capacity.
static inline uint64_t *capacity_of(void *block) { return (uint64_t *)block - 1; }

static void *checked(void *block) {
  if (!block) {
    fputs("homeboy: out of memory while parsing\n", stderr);
    abort();
  }
  return block;
}

static void charge(Arena *arena, size_t size) {
  arena->memory += size;
  if (arena->memory > arena->memory_limit) arena->exhausted = 1;
}

static void next_chunk(Arena *arena) {
  Chunk **link = arena->last ? &arena->last->next : &arena->first;
  if (!*link) {
    *link = checked(malloc(CHUNK_SIZE));
    (*link)->next = NULL;
  }
  arena->last = *link;
  arena->next = (char *)arena->last + STEP;
  arena->limit = (char *)arena->last + CHUNK_SIZE;
  charge(arena, CHUNK_SIZE);
}

static void *large_block(Arena *arena, size_t size) {
  Large *block = checked(malloc(sizeof(Large) + size));
  *block = (Large){arena->large.next, &arena->large, size};
  if (block->next) block->next->previous = block;
  arena->large.next = block;
  charge(arena, size);
  return block + 1;
}

void *arena_malloc(size_t size) {
  Arena *arena = current;
  if (!arena) return checked(malloc(size ? size : 1));
  if (--arena->allocations_left == 0) arena->exhausted = 1;
  if (size > LARGEST_SMALL) return large_block(arena, size);

  size_t class = size ? (size + STEP - 1) / STEP : 1;
  void *block = arena->freed[class];
  if (block) {
    arena->freed[class] = *(void **)block;
    return block;
  }
  size_t whole = sizeof(uint64_t) + class * STEP;
  if ((size_t)(arena->limit - arena->next) < whole) next_chunk(arena);
  block = arena->next + sizeof(uint64_t);
  arena->next += whole;
  *capacity_of(block) = class * STEP;
  return block;
}

static void arena_free(void *block) {
  Arena *arena = current;
  if (!arena || !block) {
    free(block);
    return;
  }
  uint64_t capacity = *capacity_of(block);
  if (capacity <= LARGEST_SMALL) {
    *(void **)block = arena->freed[capacity / STEP];
    arena->freed[capacity / STEP] = block;
    return;
  }
  Large *large = (Large *)block - 1;
  large->previous->next = large->next;
  if (large->next) large->next->previous = large->previous;
  arena->memory -= capacity;
  free(large);
}

static void *arena_calloc(size_t count, size_t size) {
  return memset(arena_malloc(count * size), 0, count * size);
}

void *arena_realloc(void *old, size_t size) {
  if (!old) return arena_malloc(size);
  if (!current) return checked(realloc(old, size ? size : 1));
  uint64_t capacity = *capacity_of(old);
  if (size <= capacity) return old;
  void *block = memcpy(arena_malloc(size), old, capacity);
  arena_free(old);
  return block;
}

static void release(Arena *arena, int kept_chunks) {
  for (Large *block = arena->large.next, *next; block; block = next) {
    next = block->next;
    free(block);
  }
  Chunk **link = &arena->first;
  for (int i = 0; i < kept_chunks && *link; i++) link = &(*link)->next;
  for (Chunk *chunk = *link, *next; chunk; chunk = next) {
    next = chunk->next;
    free(chunk);
  }
  *link = NULL;
}

size_t *arena_enter(Arena *arena, FlatLimits limits) {
  release(arena, KEPT_CHUNKS);
  *arena = (Arena){.first = arena->first, .allocations_left = limits.allocations, .memory_limit = limits.memory};
  current = arena;
  return &arena->exhausted;
}

void arena_leave(void) { current = NULL; }

void flat_install(void) { ts_set_allocator(arena_malloc, arena_calloc, arena_realloc, arena_free); }

Arena *flat_arena_new(void) { return checked(calloc(1, sizeof(Arena))); }

void flat_arena_delete(Arena *arena) {
  release(arena, 0);
  free(arena);
}
