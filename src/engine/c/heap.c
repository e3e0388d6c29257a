/* The heap. An agent is a block of cells, one for each auxiliary port. If LINKED, two more come
 * first: what its principal port is wired to, and its own word. */

#define T ((Word)2 << 32) /* where a wire rests while two others change places */
#define SETTLED ((Word)1 << 28)

static Word *cells;
static size_t used, room;
static Stack pairs, stuck;
static uint64_t interactions;

static void out_of_memory(void) {
  fputs("out of memory\n", stderr);
  exit(4);
}

static void *resize(void *old, size_t count, size_t size) {
  void *grown = count < SIZE_MAX / size ? realloc(old, count * size + 1) : NULL;
  if (!grown) out_of_memory();
  return grown;
}

static void *zeroed(size_t count, size_t size) {
  return memset(resize(NULL, count, size), 0, count * size);
}

static inline void push(Stack *stack, Word word) {
  if (stack->count == stack->room)
    stack->items = resize(stack->items, stack->room = 2 * stack->room + 64, sizeof(Word));
  stack->items[stack->count++] = word;
}

static inline Word pop(Stack *stack) { return stack->items[--stack->count]; }
static inline void swap(Word *a, Word *b) { Word was = *a; *a = *b; *b = was; }

static inline int is_int(Word word) { return (word & 3) == 1; }
static inline size_t address(Word agent) { return (size_t)(agent >> 32); }
static inline int is_boxed(Word word) { return (word & 3) == 3 && address(word); }
static inline uint32_t symbol_of(Word agent) { return is_int(agent) ? 0 : (uint32_t)agent >> 2; }
static inline size_t free_list(uint32_t size) { return 5 + size / 2; }

static inline uint32_t size_of(uint32_t symbol) {
  return symbols[symbol].arity ? (symbols[symbol].arity + 2 * LINKED + 1) & ~1u : 0;
}

static inline size_t port_cell(Word agent, uint32_t port) {
  return address(agent) + 2 * LINKED + port - 1;
}

static inline Word auxiliary(Word agent, uint32_t port) {
  Word cell = port_cell(agent, port);
  return LINKED ? cell << 32 | port << 1 : cell << 3;
}

/* The cell that records what a port is wired to, or 0. */
static inline size_t cell_of(Word port) {
  if (LINKED) return is_int(port) ? 0 : address(port);
  return port & 1 ? 0 : (size_t)(port >> 3);
}

static inline Word place(uint32_t symbol, size_t block) {
  Word agent = (Word)block << 32 | symbol << 2 | 3;
  if (LINKED && block) cells[block + 1] = agent;
  return agent;
}

static size_t extend(uint32_t size) {
  if ((uint64_t)used + size > UINT32_MAX) out_of_memory();
  if (used + size > room) cells = resize(cells, room = 2 * (used + size), sizeof(Word));
  return (used += size) - size;
}

static inline Word make(uint32_t symbol) {
  uint32_t size = size_of(symbol);
  size_t block = size ? address(cells[free_list(size)]) : 0;
  if (block) cells[free_list(size)] = cells[block];
  else if (size) block = extend(size);
  return place(symbol, block);
}

static inline void release(Word agent, uint32_t symbol) {
  cells[address(agent)] = cells[free_list(size_of(symbol))];
  cells[free_list(size_of(symbol))] = (Word)address(agent) << 32 | size_of(symbol) << 3 | 5;
}

static inline void tell(Word port, Word peer) {
  if (LINKED ? cell_of(port) != 0 : !(port & 1)) cells[cell_of(port)] = peer;
}

static inline void assign(Word agent, uint32_t port, Word peer) {
  cells[port_cell(agent, port)] = peer;
  tell(peer, auxiliary(agent, port));
}

static inline void link_ports(Word a, Word b) {
  if (LINKED ? !cell_of(a) && !cell_of(b) : a & b & 1) push(&pairs, a), push(&pairs, b);
  else tell(a, b), tell(b, a);
}
