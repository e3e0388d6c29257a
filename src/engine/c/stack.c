/* Eager reduction: the newest pair first. */

static void begin(void) {}
static void finish(void) {}
static void put_back(Word a, Word b) { push(&pairs, a), push(&pairs, b); }
static void set_aside(Word a, Word b) { push(&stuck, a), push(&stuck, b); }
static int is_stuck(size_t waiting) { return stuck.count || waiting; }

static inline int next_pair(Word *a, Word *b) {
  if (!pairs.count) return 0;
  *b = pop(&pairs), *a = pop(&pairs);
  return 1;
}
