#include <stdio.h>

#include "bits.h"

int main(void) {
  static const unsigned values[] = {0, 1, 0x2a, 0xdeadbeef};
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
    printf("%#x: %d set, highest %d\n", values[i], count_bits(values[i]), highest_bit(values[i]));
  }
  return 0;
}
