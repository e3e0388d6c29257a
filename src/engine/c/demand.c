/* Lazy reduction. The spine is the way that demand has come: the cell where it started, then the
 * agents that it passed. Where it ends without a pair, they are settled and never reduce. */

static Stack spine, pending;
static size_t search_at;
static Word partner; /* of the spine's last agent, which was taken off */
static int found_stuck;

static void begin(void) {
  Word *starts = zeroed(FREE_PORTS, sizeof(Word));
  for (const FreePort *port = free_ports; port->end; port++) {
    cells[address(port->end) + 1] |= SETTLED;
    starts[port->number] = port_cell(port->end, 1);
  }
  for (size_t left = FREE_PORTS; left--;) push(&pending, starts[left]);
  free(starts);
}

static void finish(void) { free(spine.items), free(pending.items); }
static void put_back(Word a, Word b) { (void)a, (void)b; }
static int is_stuck(size_t waiting) { return (void)waiting, found_stuck; }

static void settle(void) {
  for (size_t i = 1; i < spine.count; i++) {
    Word agent = spine.items[i];
    if (!is_boxed(agent) || cells[address(agent) + 1] & SETTLED) continue;
    cells[address(agent) + 1] |= SETTLED;
    found_stuck |= symbol_of(agent) == WAIT;
    const Symbol *symbol = &symbols[symbol_of(agent)];
    for (uint32_t port = FULL_NORMAL_FORM ? symbol->arity : 0; port; port--)
      if (symbol->signs[port - 1] != '+') push(&pending, port_cell(agent, port));
  }
  spine.count = 0;
}

static void set_aside(Word a, Word b) {
  push(&spine, a == partner ? b : a), push(&spine, partner);
  found_stuck = 1;
  settle();
}

static int closes_circle(Word agent) {
  search_at *= 2;
  for (size_t i = 1; i < spine.count; i++)
    if (spine.items[i] == agent) return 1;
  return 0;
}

static inline int next_pair(Word *a, Word *b) {
  for (;;) {
    if (!spine.count) {
      if (!pending.count) return 0;
      push(&spine, pop(&pending) << 32);
      search_at = 32;
    }
    Word peer = cells[address(spine.items[spine.count - 1])];
    if (!(peer & 1)) {
      Word agent = cells[address(peer) - ((uint32_t)peer >> 1)];
      if (agent & SETTLED || (spine.count >= search_at && closes_circle(agent))) settle();
      else push(&spine, agent);
    } else if (spine.count == 1) {
      push(&spine, peer);
      settle();
    } else {
      *a = pop(&spine), *b = partner = peer;
      return 1;
    }
  }
}
