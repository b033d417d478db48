/ Two functions on bits, for both modes. The Makefile beside this file builds them into libbits.so.

	.file	"bits.s"

#include "linkage.h"
#include "bits.h"

	WEAK_ALIAS(highest_bit)

	ENTRY(_highest_bit)
	movl	$NO_BIT, %edx
	bsrl	FIRST_ARGUMENT, %eax	/ sets ZF if there's no bit to find
	cmovl.e	%edx, %eax
	ret
	SET_SIZE(_highest_bit)

	ENTRY(count_bits)
	movl	FIRST_ARGUMENT, %edx
#if defined(__amd64)
	leaq	.bits_in_nibble(%rip), %rsi
#define	BITS_IN_NIBBLE	(%rsi,%rcx)
#else
	pushl	%ebx
	call	1f
1:	popl	%ebx
	addl	$_GLOBAL_OFFSET_TABLE_+[.-1b], %ebx
#define	BITS_IN_NIBBLE	.bits_in_nibble@GOTOFF(%ebx,%ecx)
#endif
	xorl	%eax, %eax
.next_nibble:
	movl	%edx, %ecx
	andl	$0xf, %ecx
	addb	BITS_IN_NIBBLE, %al
	shrl	$4, %edx
	jnz	.next_nibble
#if defined(__i386)
	popl	%ebx
#endif
	ret
	SET_SIZE(count_bits)

	.section .rodata
.bits_in_nibble:
	.byte	0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4
