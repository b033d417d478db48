/ Prints its arguments in order, from position-independent code that calls the C library and is called back by it.
/
/	tsas -K PIC --noexecstack sort-32.s && cc -m32 -pie -o sort sort-32.o && ./sort pear apple fig

WORD = 4

	.section .rodata
.format:
	.string	"%d. %s\n"
.usage:
	.string	"usage: sort word...\n"

	.text
	.globl	main
	.type	main, @function
main:
	pushl	%ebp
	movl	%esp, %ebp
	pushl	%ebx
	pushl	%esi
	subl	$[4 \* WORD], %esp	/ room for four arguments; brackets group, since parentheses address memory

	call	1f			/ 32-bit code learns where it is from a return address,
1:	popl	%ebx			/ and finds all else from the global offset table
	addl	$_GLOBAL_OFFSET_TABLE_+[.-1b], %ebx

	addl	$WORD, [3 \* WORD](%ebp)	/ the words: argv without the program's name
	decl	[2 \* WORD](%ebp)		/ how many
	jle	.no_words

	movl	[3 \* WORD](%ebp), %eax
	movl	%eax, (%esp)
	movl	[2 \* WORD](%ebp), %eax
	movl	%eax, WORD(%esp)
	movl	$WORD, [2 \* WORD](%esp)
	leal	compare@GOTOFF(%ebx), %eax	/ our own code and data lie at a known distance from the table,
	movl	%eax, [3 \* WORD](%esp)
	call	qsort@PLT			/ and a library's functions behind the procedure linkage table

	xorl	%esi, %esi
2:	movl	[3 \* WORD](%ebp), %eax
	movl	(%eax,%esi,WORD), %eax
	movl	%eax, [2 \* WORD](%esp)
	incl	%esi
	movl	%esi, WORD(%esp)
	leal	.format@GOTOFF(%ebx), %eax
	movl	%eax, (%esp)
	call	printf@PLT
	cmpl	[2 \* WORD](%ebp), %esi
	jb	2b
	xorl	%eax, %eax
.return:
	addl	$[4 \* WORD], %esp
	popl	%esi
	popl	%ebx
	popl	%ebp
	ret

.no_words:
	movl	stderr@GOT(%ebx), %eax		/ the address of a library's data is in the table
	movl	(%eax), %eax
	movl	%eax, WORD(%esp)
	leal	.usage@GOTOFF(%ebx), %eax
	movl	%eax, (%esp)
	call	fputs@PLT
	movl	$2, %eax
	jmp	.return
	.size	main, .-main

/ int compare(char **a, char **b). The caller is in the library, so %ebx must be set up again.
	.type	compare, @function
compare:
	pushl	%ebx
	call	1f
1:	popl	%ebx
	addl	$_GLOBAL_OFFSET_TABLE_+[.-1b], %ebx
	movl	[2 \* WORD](%esp), %eax
	movl	[3 \* WORD](%esp), %edx
	pushl	(%edx)
	pushl	(%eax)
	call	strcmp@PLT
	addl	$[2 \* WORD], %esp
	popl	%ebx
	ret
	.size	compare, .-compare
