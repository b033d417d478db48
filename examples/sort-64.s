/ Prints its arguments in order, from position-independent code that calls the C library and is called back by it.
/
/	tsas -m64 -K PIC --noexecstack sort-64.s && cc -pie -o sort sort-64.o && ./sort pear apple fig

POINTER = 8

	.section .rodata
.format:
	.string	"%d. %s\n"
.usage:
	.string	"usage: sort word...\n"

	.text
	.globl	main
	.type	main, @function
main:
	pushq	%rbx			/ three pushes and the return address keep the stack aligned to 16
	pushq	%r12
	pushq	%r13
	leaq	POINTER(%rsi), %r12	/ the words: argv without the program's name
	leal	-1(%rdi), %r13d		/ how many
	testl	%r13d, %r13d
	jle	.no_words

	movq	%r12, %rdi
	movl	%r13d, %esi
	movl	$POINTER, %edx
	leaq	compare(%rip), %rcx	/ our own code and data lie at a known distance,
	call	qsort@PLT		/ and a library's functions behind the procedure linkage table

	xorl	%ebx, %ebx
1:	movq	(%r12,%rbx,POINTER), %rdx
	incl	%ebx
	movl	%ebx, %esi
	leaq	.format(%rip), %rdi
	xorl	%eax, %eax		/ no arguments in vector registers
	call	printf@PLT
	cmpl	%r13d, %ebx
	jb	1b
	xorl	%eax, %eax
.return:
	popq	%r13
	popq	%r12
	popq	%rbx
	ret

.no_words:
	movq	stderr@GOTPCREL(%rip), %rax	/ the address of a library's data is in the global offset table
	movq	(%rax), %rsi
	leaq	.usage(%rip), %rdi
	call	fputs@PLT
	movl	$2, %eax
	jmp	.return
	.size	main, .-main

/ int compare(char **a, char **b)
	.type	compare, @function
compare:
	movq	(%rdi), %rdi
	movq	(%rsi), %rsi
	jmp	strcmp@PLT
	.size	compare, .-compare
