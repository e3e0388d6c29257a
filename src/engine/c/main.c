int main(int argc, char **argv) {
  uint64_t limit = UINT64_MAX;
  if (argc > 1) {
    errno = 0;
    limit = strtoull(argv[1], NULL, 10);
    if (argc > 2 || errno || !*argv[1] || argv[1][strspn(argv[1], "0123456789")]) {
      fprintf(stderr, "usage: %s [MAX_STEPS]\n", argv[0]);
      return 2;
    }
  }
  extend(sizeof first_cells / sizeof(Word) - 1);
  memcpy(cells, first_cells, used * sizeof(Word));
  for (const Word *word = first_pairs; *word; word++) push(&pairs, *word);

  begin();
  int has_ended = reduce(limit);
  finish();
  read_back();
  int status = !has_ended ? 4 : is_stuck(waiting) ? 3 : 0;
  if (line_is_open) putchar('\n');
  print_net();
  free(cells), free(pairs.items), free(stuck.items), free(set_by.items);
  if (fflush(stdout) || ferror(stdout)) return perror("cannot write the output"), 1;
  fprintf(stderr, "%s: %" PRIu64 " interactions, %zu agents\n",
          status == 4 ? "limit" : status == 3 ? "stuck" : "normal", interactions, agent_count);
  return status;
}
