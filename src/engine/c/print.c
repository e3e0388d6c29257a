/* The result. The heap is read back as a graph, which is printed as trees between equations. A
 * port is a node in the high half of a word and its number in the low half. */

#define PORT(node, number) ((Word)(node) << 32 | (number))
#define NODE(port) (&nodes[(port) >> 32])
#define PEER(port) peers.items[NODE(port)->first + (uint32_t)(port)]

typedef struct {
  Word agent;
  size_t first;         /* in `peers` */
  const FreePort *free; /* if it is a free port */
  size_t climb;         /* the search for circles that came by */
  int hangs;            /* from the auxiliary port that its principal port is wired to */
} Node;

static Node *nodes;
static size_t node_count, node_room, waiting, agent_count;
static Stack peers;
static Word *owners; /* for each cell, the port that it is */
static size_t *wire_names, fresh_names;

static Word add_node(Word agent, const FreePort *free_port) {
  if (node_count == node_room) nodes = resize(nodes, node_room = 2 * node_room + 64, sizeof(Node));
  nodes[node_count] = (Node){agent, peers.count, free_port, 0, 0};
  uint32_t arity = free_port ? 0 : symbols[symbol_of(agent)].arity;
  if (arity) owners[address(agent)] = PORT(node_count, 0);
  push(&peers, 0);
  for (uint32_t port = 1; port <= arity; port++)
    push(&peers, 0), owners[port_cell(agent, port)] = PORT(node_count, port);
  waiting += !free_port && symbol_of(agent) == WAIT;
  agent_count += !free_port && symbol_of(agent) != WAIT;
  return PORT(node_count++, 0);
}

static Word port_of(Word word) {
  if (is_boxed(word)) return PORT(owners[address(word)] >> 32, 0);
  return word & 1 ? add_node(word, NULL) : owners[cell_of(word)];
}

static void connect_ports(Word a, Word b) { PEER(a) = b, PEER(b) = a; }

/* No root leads to a vicious circle, so this reads all the cells that are not free. */
static Stack boxed_agents(const Stack *listed) {
  Stack agents = {0};
  for (size_t i = 0; !LINKED && i < node_count; i++) push(&agents, nodes[i].agent);
  for (size_t i = 0; !LINKED && i < listed->count; i++)
    if (is_boxed(listed->items[i])) push(&agents, listed->items[i]);
  for (size_t cell = FIRST_AGENT; cell < used;) {
    Word word = cells[cell];
    if (is_boxed(word) && (!LINKED || address(word) + 1 == cell)) push(&agents, word & ~SETTLED);
    cell += (word & 7) == 5 ? (uint32_t)word >> 3 : 1;
  }
  return agents;
}

static void read_back(void) {
  owners = zeroed(used, sizeof(Word));
  for (const FreePort *port = free_ports; port->end; port++) add_node(0, port);
  for (const FreePort *port = free_ports; port->end; port++) {
    nodes[port->number].agent = port->end, nodes[port->number].free = port;
    owners[port_cell(port->end, 1)] = PORT(port->number, 0);
  }
  for (size_t i = 0; i < pairs.count; i++) push(&stuck, pairs.items[i]);
  Stack agents = boxed_agents(&stuck);
  for (size_t i = 0; i < agents.count; i++)
    if (symbol_of(agents.items[i]) != END) add_node(agents.items[i], NULL);
  for (size_t i = 0; i < agents.count; i++) {
    Word agent = agents.items[i];
    uint32_t symbol = symbol_of(agent);
    for (uint32_t port = !LINKED || symbol == END; port <= symbols[symbol].arity; port++) {
      size_t cell = port ? port_cell(agent, port) : address(agent);
      connect_ports(owners[cell], port_of(cells[cell]));
    }
  }
  for (size_t i = 0; i < stuck.count; i += 2) {
    Word first = port_of(stuck.items[i]);
    connect_ports(first, port_of(stuck.items[i + 1]));
  }
  for (size_t node = 0; node < node_count; node++)
    if (symbol_of(nodes[node].agent) == WAIT) {
      connect_ports(PEER(PORT(node, 1)), PEER(PORT(node, 2)));
      connect_ports(PEER(PORT(node, 0)), PEER(PORT(node, 3)));
    }
  free(agents.items), free(owners);
}

static int is_agent(size_t node) { return !nodes[node].free && symbol_of(nodes[node].agent) != WAIT; }

/* Climbs from each agent; a climb that meets itself has found a circle, and cuts it there. */
static void find_trees(void) {
  for (size_t node = 0; node < node_count; node++)
    nodes[node].hangs = is_agent(node) && (uint32_t)PEER(PORT(node, 0));
  for (size_t start = 0; start < node_count; start++)
    for (Node *node = &nodes[start]; node->hangs && !node->climb;) {
      node->climb = start + 1;
      node = NODE(peers.items[node->first]);
      if (node->climb == start + 1) node->hangs = 0;
    }
}

/* a, b, ... z, a1, b1, ... */
static const char *fresh_name(size_t number) {
  static char name[32];
  name[0] = (char)('a' + number % 26), name[1] = 0;
  if (number >= 26) sprintf(name + 1, "%zu", number / 26);
  return name;
}

static const char *stems[FREE_PORTS + 1];

static int compare_stems(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void print_wire(Word port) {
  Word peer = PEER(port);
  if (NODE(peer)->free) {
    fputs(NODE(peer)->free->name, stdout);
    return;
  }
  size_t *name = &wire_names[&PEER(port < peer ? port : peer) - peers.items];
  while (!*name) {
    const char *text = fresh_name(fresh_names++);
    if (!bsearch(&text, stems, FREE_PORTS, sizeof *stems, compare_stems)) *name = fresh_names;
  }
  fputs(fresh_name(*name - 1), stdout);
}

/* The stack holds the port to print next of each agent whose bracket is open. */
static void print_tree(Word top) {
  Stack open = {0};
  for (push(&open, top); open.count;) {
    Word port = pop(&open), agent = NODE(port)->agent;
    const Symbol *symbol = &symbols[symbol_of(agent)];
    uint32_t number = (uint32_t)port;
    if (number > symbol->arity) {
      if (symbol->arity) putchar(')');
      continue;
    }
    push(&open, port + 1);
    if (number) {
      putchar(number == 1 ? '(' : ',');
      if (!(uint32_t)PEER(port) && NODE(PEER(port))->hangs) push(&open, PEER(port));
      else print_wire(port);
    } else if (is_int(agent)) printf("%" PRId64, value_of(agent));
    else fputs(symbol->name, stdout);
  }
  free(open.items);
}

static void print_net(void) {
  const char *before = "";
  wire_names = zeroed(peers.count, sizeof(size_t));
  for (const FreePort *port = free_ports; port->end; port++) stems[port - free_ports] = port->stem;
  qsort(stems, FREE_PORTS, sizeof *stems, compare_stems);
  find_trees();
  for (const FreePort *port = free_ports; port->end; port++) {
    Word peer = PEER(PORT(port->number, 0));
    if ((uint32_t)peer || (NODE(peer)->free && NODE(peer)->free < port)) continue;
    printf("%s%s ~ ", before, port->name), before = ", ";
    if (NODE(peer)->free) fputs(NODE(peer)->free->name, stdout);
    else print_tree(peer);
  }
  for (size_t node = 0; node < node_count; node++) {
    Word top = PORT(node, 0), peer = PEER(top);
    int is_circle = (uint32_t)peer != 0;
    if (!is_agent(node) || nodes[node].hangs || (!is_circle && peer < top)) continue;
    fputs(before, stdout), before = ", ";
    if (is_circle) print_wire(top);
    else print_tree(top);
    fputs(" ~ ", stdout);
    print_tree(is_circle ? top : peer);
  }
  if (*before) putchar('\n');
  free(wire_names), free(nodes), free(peers.items);
}
