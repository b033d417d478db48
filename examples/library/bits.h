/* One header for both languages: _ASM hides from the assembler what only C understands. */
#ifndef BITS_H
#define	BITS_H

#define	NO_BIT	-1

#ifndef _ASM
/* The number of the highest bit that is set, or NO_BIT. */
extern int highest_bit(unsigned);
/* How many bits are set. */
extern int count_bits(unsigned);
#endif

#endif /* BITS_H */
