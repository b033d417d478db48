/* Macros that open and close a function, and hide the difference between the two calling conventions. */
#ifndef LINKAGE_H
#define	LINKAGE_H

#define	ENTRY(name) \
	.text; \
	.align	16; \
	.globl	name; \
	.type	name, @function; \
name:

#define	SET_SIZE(name) \
	.size	name, [.-name]

/* A weak name for _name, which a program may define for itself. The empty comment joins two tokens. */
#define	WEAK_ALIAS(name) \
	.weak	name; \
	.type	name, @function; \
	name = _/**/name

#if defined(__amd64)
#define	FIRST_ARGUMENT	%edi
#elif defined(__i386)
#define	FIRST_ARGUMENT	4(%esp)
#endif

#endif /* LINKAGE_H */
