//go:build cgo

// Most of tree-sitter's time goes on what an editor needs: several readings at
// once, recovery and reuse. This is a plain LR loop over the same tables, for files
// without errors. Where the table allows several actions it tries them in turn.
// On an error, or after too much going back, it gives up and the runtime parses.
#include "flat.h"
#include "lexer.h"

#include <string.h>

// Piece is both a node and an entry of the parse stack. It never changes, so
// going back is only a matter of taking up an earlier top.
typedef struct Piece {
  // The children run down from last_child, until `children` that are no extras have passed.
  const struct Piece *below, *last_child;
  Place start, end;
  uint16_t symbol, state, production;
  uint8_t children;
  bool extra;
} Piece;

// Choice is a point to go back to, with the actions still untried.
typedef struct Choice {
  const struct Choice *earlier;
  const Piece *top;
  Token token;
  const Action *actions;
  // untried has a bit for each index in actions.
  uint32_t untried;
} Choice;

typedef struct {
  Lexer lexer;
  const Piece *top;
  Token token;
  // waiting says that token is read but not yet shifted.
  bool waiting;
  const Choice *choice;
  Piece *spare, *spare_end;
  uint32_t visible;
} Run;

enum { PIECES_PER_BLOCK = 24, SPARE_READING = 1 << 16, READINGS = 4, MOST_ACTIONS = 30 };

static inline void push(Run *run, Piece piece) {
  if (run->spare == run->spare_end) {
    run->spare = arena_malloc(PIECES_PER_BLOCK * sizeof(Piece));
    run->spare_end = run->spare + PIECES_PER_BLOCK;
  }
  *run->spare = piece;
  run->top = run->spare++;
  run->visible += run->lexer.grammar->traits[piece.symbol].visible;
}

static inline void shift(Run *run, const Action *action) {
  const Token *token = &run->token;
  uint16_t state = action->shift.extra ? run->top->state : action->shift.state;
  push(run, (Piece){run->top, NULL, token->start, token->end, token->symbol, state, 0, 0, action->shift.extra});
  run->waiting = false;
}

// restack puts copies of the extras from last down to, but without, floor on the top.
static void restack(Run *run, const Piece *last, const Piece *floor) {
  const Piece *base = run->top, *top = NULL;
  Piece *above = NULL;
  for (; last != floor; last = last->below) {
    push(run, *last);
    Piece *copy = run->spare - 1;
    copy->state = base->state, copy->below = base;
    if (above) above->below = copy;
    else top = copy;
    above = copy;
  }
  run->top = top;
}

static inline void reduce(Run *run, const Action *action) {
  const Piece *top = run->top, *last = top, *below = top, *first = NULL;
  if (action->reduce.children) {
    while (last->extra) last = last->below;
    below = last;
    for (uint32_t left = action->reduce.children; left; below = below->below) left -= !below->extra, first = below;
  }
  uint16_t symbol = action->reduce.symbol;
  uint16_t state = run->lexer.table[below->state * run->lexer.grammar->symbol_count + symbol];
  // A rule that may stand anywhere, such as inline HTML, ends without a token ahead.
  bool extra = !run->waiting && state == below->state;
  push(run, (Piece){below, first ? last : NULL, first ? first->start : top->end, last->end, symbol, state,
                    action->reduce.production, action->reduce.children, extra});
  if (last != top) restack(run, top, last);
}

// rank orders actions by the grammar's precedence, and then a shift before a reduction.
static inline int rank(const Action *action) { return action->type == ACTION_REDUCE ? 2 * action->reduce.precedence : 1; }

// choose takes the untried action that the grammar prefers, and remembers the others.
static const Action *choose(Run *run, const Action *actions, uint32_t untried) {
  uint32_t best = 0;
  for (uint32_t i = 1; i <= actions->count; i++) {
    if (untried >> i & 1 && (!best || rank(&actions[i]) > rank(&actions[best]))) best = i;
  }
  if ((untried &= ~(1u << best))) {
    Choice *choice = arena_malloc(sizeof(Choice));
    *choice = (Choice){run->choice, run->top, run->token, actions, untried};
    run->choice = choice;
  }
  return &actions[best];
}

static inline const Action *next_action(Run *run) {
  const Grammar *grammar = run->lexer.grammar;
  uint16_t state = run->top->state;
  if (!run->waiting) {
    if (grammar->lex_modes[state].state == NO_LEX_STATE) {
      const Action *actions = actions_for(&run->lexer, state, SYMBOL_END);
      return actions->count == 1 ? actions + 1 : NULL;
    }
    if (!lexer_next(&run->lexer, state, &run->token)) return NULL;
    run->waiting = true;
  }
  const Action *actions = actions_for(&run->lexer, state, run->token.symbol);
  if (actions->count == 0 && run->token.keyword) {
    actions = actions_for(&run->lexer, state, run->token.symbol = grammar->word_symbol);
  }
  uint32_t count = actions->count;
  // A shift that repeats a rule serves only the runtime's reuse of nodes.
  if (count > 1 && actions[count].type == ACTION_SHIFT && actions[count].shift.repetition) count--;
  if (count == 1) return actions + 1;
  return count && actions->count <= MOST_ACTIONS ? choose(run, actions, (2u << count) - 2) : NULL;
}

static const Action *go_back(Run *run) {
  const Choice *choice = run->choice;
  if (!choice || run->lexer.read > SPARE_READING + (size_t)READINGS * run->token.end.byte) return NULL;
  run->choice = choice->earlier, run->top = choice->top, run->token = choice->token, run->waiting = true;
  return choose(run, choice->actions, choice->untried);
}

static bool parse(Run *run, const size_t *exhausted) {
  size_t most_read = SPARE_READING + (size_t)READINGS * run->lexer.length;
  while (!*exhausted && run->lexer.read <= most_read) {
    const Action *action = next_action(run);
    if (!action && !(action = go_back(run))) return false;
    if (action->type == ACTION_REDUCE) reduce(run, action);
    else if (action->type == ACTION_SHIFT) shift(run, action);
    else return action->type == ACTION_ACCEPT;
  }
  return false;
}

// Pending is a piece that waits for its turn in the array.
typedef struct {
  const Piece *piece;
  uint32_t parent, depth;
  uint16_t alias;
  uint8_t field;
} Pending;

typedef struct {
  Pending *items;
  uint32_t count, capacity;
} Agenda;

static inline void defer(Agenda *agenda, Pending item) {
  if (agenda->count == agenda->capacity) {
    agenda->items = arena_realloc(agenda->items, (agenda->capacity = 2 * agenda->capacity + 256) * sizeof(Pending));
  }
  agenda->items[agenda->count++] = item;
}

static inline void defer_children(Agenda *agenda, const Grammar *grammar, Pending of) {
  uint32_t left = of.piece->children;
  for (const Piece *child = of.piece->last_child; left; child = child->below) {
    Pending item = {child, of.parent, of.depth, 0, 0};
    if (!child->extra) {
      item.alias = alias_of(grammar, of.piece->production, --left);
      item.field = field_of(grammar, of.piece->production, left, of.field);
    }
    defer(agenda, item);
  }
}

// open_root makes the root of the accepted rule and the extras around it.
static FlatNode open_root(const Run *run, Agenda *agenda) {
  const Grammar *grammar = run->lexer.grammar;
  Place start = run->token.start, end = run->token.end;
  uint16_t symbol = 0;
  for (const Piece *piece = run->top; piece->below; piece = piece->below) {
    if (piece->extra) defer(agenda, (Pending){piece, 0, 1, 0, 0});
    else symbol = piece->symbol, defer_children(agenda, grammar, (Pending){piece, 0, 1, 0, 0});
    if (piece->extra || piece->children) start = piece->start;
  }
  return (FlatNode){start.byte, end.byte, start.line, end.line, 0, 1, grammar->public_symbols[symbol], 0, 0};
}

static FlatTree lay_out(const Run *run, uint32_t depth_limit) {
  const Grammar *grammar = run->lexer.grammar;
  // Aliases show some hidden pieces, so the count of visible ones is only a guess.
  uint32_t count = 0, capacity = run->visible + run->visible / 4 + 1;
  FlatNode *nodes = arena_malloc(capacity * sizeof(FlatNode));
  Agenda agenda = {0};
  nodes[count++] = open_root(run, &agenda);
  while (agenda.count) {
    Pending item = agenda.items[--agenda.count];
    const Piece *piece = item.piece;
    if (item.alias || grammar->traits[piece->symbol].visible) {
      if (item.depth > depth_limit) return (FlatTree){.status = FLAT_TOO_DEEP};
      if (count == capacity) nodes = arena_realloc(nodes, (capacity *= 2) * sizeof(FlatNode));
      uint16_t symbol = grammar->public_symbols[item.alias ? item.alias : piece->symbol];
      nodes[count] = (FlatNode){piece->start.byte, piece->end.byte, piece->start.line, piece->end.line,
                                item.parent,       count + 1,       symbol,            item.field,      0};
      item.parent = count++, item.depth++, item.field = 0;
    }
    defer_children(&agenda, grammar, item);
  }
  for (uint32_t i = count - 1; i > 0; i--) {
    FlatNode *parent = &nodes[nodes[i].parent];
    if (parent->after < nodes[i].after) parent->after = nodes[i].after;
  }
  return (FlatTree){FLAT_OK, nodes, count};
}

FlatTree flat_parse_clean(Arena *arena, const void *language, const uint16_t *table, const char *source, uint32_t length,
                          FlatLimits limits) {
  const size_t *exhausted = arena_enter(arena, limits);
  const Piece floor = {.end = {0, 1}, .state = START_STATE};
  Run run = {.top = &floor, .token = {.end = floor.end}};
  lexer_open(&run.lexer, language, table, source, length);
  FlatTree result = parse(&run, exhausted) ? lay_out(&run, limits.depth) : (FlatTree){.status = FLAT_DECLINED};
  lexer_close(&run.lexer);
  arena_leave();
  return result;
}

void flat_expand(const void *language, uint16_t *table) {
  const Grammar *grammar = language;
  memcpy(table, grammar->large_states, sizeof(uint16_t) * grammar->large_state_count * grammar->symbol_count);
  // A small state lists groups: a value, a count, and the symbols that have the value.
  for (uint32_t state = grammar->large_state_count; state < grammar->state_count; state++) {
    const uint16_t *data = grammar->small_states + grammar->small_state_offsets[state - grammar->large_state_count];
    for (uint16_t groups = *data++; groups; groups--) {
      uint16_t value = *data++;
      for (uint16_t symbols = *data++; symbols; symbols--) table[state * grammar->symbol_count + *data++] = value;
    }
  }
}
