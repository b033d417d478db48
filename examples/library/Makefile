# A shared library built the way Solaris builds its own: cpp macros around hand-written assembly.
#
#	make run		or, for 32 bits:	make run BITS=32

AS = tsas
BITS = 64
ASFLAGS = -m$(BITS) -P -D_ASM -K PIC --noexecstack
CFLAGS = -m$(BITS) -O2

demo: demo.c bits.h libbits.so
	$(CC) $(CFLAGS) -o $@ demo.c -L. -lbits -Wl,-rpath,'$$ORIGIN'

# With -z text the linker refuses code that is not position-independent.
libbits.so: bits.o
	$(CC) $(CFLAGS) -shared -Wl,-z,text -o $@ bits.o

bits.o: bits.s bits.h linkage.h
	$(AS) $(ASFLAGS) -o $@ bits.s

run: demo
	./demo

clean:
	rm -f demo libbits.so bits.o

.PHONY: run clean
