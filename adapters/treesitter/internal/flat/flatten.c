//go:build cgo

// Turns a syntax tree into an array in document order, reading the runtime's
// nodes directly, since its cursor costs a fifth as much again as the parse.
#include "flat.h"
#include "runtime.h"

// Frame is a branch whose children are being visited.
typedef struct {
  const Branch *branch;
  uint32_t child, structural_child;
  // node is the nearest visible one: the branch itself, or an ancestor.
  uint32_t node;
  bool visible;
  // field is the one that a hidden branch hands down to its children.
  uint8_t field;
} Frame;

typedef struct {
  const Grammar *grammar;
  FlatNode *nodes;
  uint32_t count, capacity;
  Frame *frames;
  uint32_t height, frame_capacity, depth;
  // byte and row are where the last leaf ended.
  uint32_t byte, row;
} Flattener;

static inline FlatNode measure(const Flattener *f, Subtree tree) {
  FlatNode node;
  if (tree.leaf.packed) {
    node.end = (node.start = f->byte + tree.leaf.padding_bytes) + tree.leaf.size_bytes;
    node.end_line = node.line = f->row + tree.leaf.padding_rows;
    node.symbol = tree.leaf.symbol;
    node.flags = tree.leaf.missing ? FLAT_MISSING | FLAT_BROKEN : 0;
    return node;
  }
  const Branch *branch = tree.branch;
  node.end = (node.start = f->byte + branch->padding.bytes) + branch->size.bytes;
  node.end_line = (node.line = f->row + branch->padding.rows) + branch->size.rows;
  node.symbol = branch->symbol;
  node.flags = branch->missing ? FLAT_MISSING | FLAT_BROKEN : branch->error_cost ? FLAT_BROKEN : 0;
  return node;
}

static inline void visit(Flattener *f, Subtree tree, uint32_t parent, uint16_t alias, uint8_t field) {
  bool visible = alias || f->count == 0 || (tree.leaf.packed ? tree.leaf.visible : tree.branch->visible);
  bool leaf = tree.leaf.packed || tree.branch->child_count == 0;
  if (visible || leaf) {
    FlatNode node = measure(f, tree);
    if (leaf) f->byte = node.end, f->row = node.end_line;
    if (visible) {
      if (alias) node.symbol = alias;
      if (node.symbol < SYMBOL_ERROR_REPEAT) node.symbol = f->grammar->public_symbols[node.symbol];
      node.parent = parent, node.field = field, node.after = f->count + 1;
      if (f->count == f->capacity) f->nodes = arena_realloc(f->nodes, (f->capacity *= 2) * sizeof(FlatNode));
      parent = f->count;
      f->nodes[f->count++] = node;
    }
  }
  if (leaf) return;
  if (f->height == f->frame_capacity) f->frames = arena_realloc(f->frames, (f->frame_capacity *= 2) * sizeof(Frame));
  f->frames[f->height++] = (Frame){tree.branch, 0, 0, parent, visible, visible ? 0 : field};
  f->depth += visible;
}

static FlatTree flatten(const Grammar *grammar, Subtree root, uint32_t depth_limit) {
  Flattener f = {.grammar = grammar, .capacity = 1, .frame_capacity = 256, .row = 1};
  if (!root.leaf.packed && root.branch->child_count) f.capacity += root.branch->visible_descendants;
  f.nodes = arena_malloc(f.capacity * sizeof(FlatNode));
  f.frames = arena_malloc(f.frame_capacity * sizeof(Frame));
  visit(&f, root, 0, 0, 0);
  while (f.height) {
    if (f.depth > depth_limit) return (FlatTree){.status = FLAT_TOO_DEEP};
    Frame *frame = &f.frames[f.height - 1];
    if (frame->child == frame->branch->child_count) {
      if (frame->visible) f.nodes[frame->node].after = f.count, f.depth--;
      f.height--;
      continue;
    }
    Subtree child = ((const Subtree *)frame->branch - frame->branch->child_count)[frame->child++];
    uint16_t alias = 0;
    uint8_t field = 0;
    if (!(child.leaf.packed ? child.leaf.extra : child.branch->extra)) {
      alias = alias_of(grammar, frame->branch->production, frame->structural_child);
      field = field_of(grammar, frame->branch->production, frame->structural_child, frame->field);
      frame->structural_child++;
    }
    visit(&f, child, frame->node, alias, field);
  }
  return (FlatTree){FLAT_OK, f.nodes, f.count};
}

// Pages hands out the source a page at a time, to count how often it is read: at
// each unclosed comment the lexer runs to the end of the file, and allocates nothing.
typedef struct {
  const char *source;
  uint32_t length, reads_left;
  size_t *exhausted;
} Pages;

enum { PAGE_SIZE = 4096, SPARE_PAGES = 2000, READS_PER_PAGE = 32 };

static const char *read_page(void *payload, uint32_t offset, Point point, uint32_t *length) {
  Pages *pages = payload;
  if (pages->reads_left == 0) *pages->exhausted = 1;
  if (pages->reads_left == 0 || offset >= pages->length) {
    *length = 0;
    return "";
  }
  pages->reads_left--;
  *length = pages->length - offset < PAGE_SIZE ? pages->length - offset : PAGE_SIZE;
  return pages->source + offset;
}

FlatTree flat_parse(Arena *arena, const void *language, const char *source, uint32_t length, FlatLimits limits) {
  size_t *exhausted = arena_enter(arena, limits);
  Pages pages = {source, length, SPARE_PAGES + READS_PER_PAGE * (length / PAGE_SIZE), exhausted};
  // Inside an arena a new parser costs next to nothing, and carries no state over.
  Parser *parser = ts_parser_new();
  ts_parser_set_language(parser, language);
  ts_parser_set_cancellation_flag(parser, exhausted);
  const Tree *tree = ts_parser_parse(parser, NULL, (Input){&pages, read_page, INPUT_UTF8});
  // A grammar's scanner holds memory of its own. The tree goes with the arena.
  ts_parser_delete(parser);
  FlatTree result = {.status = FLAT_TOO_COSTLY};
  if (tree && !*exhausted) result = flatten(language, tree->root, limits.depth);
  arena_leave();
  return result;
}
