/**
 * Runs the paths that most files take. V8 compiles a function when it is first called, and the launcher caches what has
 * been compiled by the end of this, so whatever runs here costs no compiling in later runs. The core has a sample
 * that needs no more than the core, since to load bytecode that is never run costs nearly as much as to compile it.
 */
import { rmSync, writeFileSync } from "node:fs";
import { LONG_SOURCE } from "../assembler/statements/prepared.js";
import { actFor, caller } from "./caller.js";
import type { Host } from "./host.js";
import { main } from "./main.js";
import { holdSignals } from "./signals.js";

const SOLARIS_SAMPLE = String.raw`
	.file	"sample.s"
	.section .rodata, "a"
	.align	4
.text1:	.string	"text\n"
	.data
count:	.long	[1+2]\*3, .text1	/ a comment
	.lcomm	buffer, 64
	.text
	.globl	f
	.type	f, @function
f:	pushl	%ebp
	movl	%esp, %ebp
	call	1f
1:	popl	%ebx
	addl	$_GLOBAL_OFFSET_TABLE_+[.-1b], %ebx
	leal	.text1@GOTOFF(%ebx), %eax
	movl	$1, count
	cmovl.e	8(%ebp,%ecx,4), %eax
	addps	%xmm0, %xmm1
	fldl	(%eax)
	jne	1b
	call	g@PLT
	leave
	ret
	.size	f, .-f
`;

const GNU_SAMPLE = String.raw`
	.file	"sample.c"
	.text
.Ltext0:
	.file 0 "/src" "sample.c"
	.section	.rodata.str1.1,"aMS",@progbits,1
.LC0:	.string	"text\n"
	.ascii	"\001"
	.section	.text.f,"axG",@progbits,f,comdat
	.align 2
	.p2align 4,,10
	.weak	f
	.hidden	f
	.type	f, @function
f:
.LVL0:
	.file 1 "sample.c"
	.loc 1 3 1 view -0
	.cfi_startproc
	.cfi_personality 0x9b,personality
	.cfi_lsda 0x1b,.LLSDA0
	endbr64
	pushq	%rbp
	.cfi_def_cfa_offset 16
	.cfi_offset 6, -16
	movq	%rsp, %rbp
	.cfi_def_cfa_register 6
	.loc 1 4 3 is_stmt 0 discriminator 1 view .LVU1
	subq	$32, %rsp
	movq	%fs:40, %rax	# a comment
	leaq	.LC0(%rip), %rdi
	movq	g@GOTPCREL(%rip), %r8
	movzbl	-1(%rdi,%r9,2), %eax
	movabsq	$-6148914691236517205, %rdx
	sall	$3, %eax
	testb	%al, %al
	je	.L2
	.p2align 4
.L3:	movsd	8(%rsp), %xmm0
	vpaddd	(%rax), %ymm1, %ymm2
	lock addl	$1, counter(%rip)
	rep stosq
	call	g@PLT
	jmp	*%rax
	jmp	.L3
.L2:	.cfi_remember_state
	leave
	.cfi_restore 6
	.cfi_def_cfa 7, 8
	ret
	.cfi_restore_state
	.cfi_endproc
.LFE0:
	.size	f, .-f
	.set	.LC1,.LC2+8
	.section	.rodata
.LC2:	.long	.L2-.LC2
	.globl	alias
	.set	alias,f
	.local	counter
	.comm	counter,4,4
	.bss
	.zero	8
	.section	.gcc_except_table,"a",@progbits
.LLSDA0:
	.uleb128 .LFE0-.LVL0
	.section	.debug_info,"",@progbits
	.long	.LC0, .L3-.L2
	.value	0x5
	.byte	0x1, .LVU1
	.uleb128 0x2
	.sleb128 -8
	.quad	.LVL0
	.section	.debug_line,"",@progbits
	.ident	"sample"
	.section	.note.GNU-stack,"",@progbits
`;

/** Each line has a plan that comes with the command. */
const COMMON_SAMPLE = String.raw`
	.file	"sample.c"
	.section	.rodata.str1.1,"aMS",@progbits,1
.LC0:	.string	"text"
	.text
	.p2align 4
	.globl	f
	.type	f, @function
f:	.cfi_startproc
	movl	$.LC0, %edi
	.p2align 4
	call	g
	ret
	.cfi_endproc
	.size	f, .-f
	.ident	"sample"
`;

/** A compiler's output is long, and in a long source each line that takes the general way leaves a plan. */
export const SAMPLES = [
  { layer: "core", dialect: "solaris", flags: ["-m32"], source: COMMON_SAMPLE, padding: 0 },
  { layer: "core", dialect: "gnu", flags: ["--dialect=gnu", "--64"], source: COMMON_SAMPLE, padding: 0 },
  { layer: "engine", dialect: "solaris", flags: ["-m32"], source: SOLARIS_SAMPLE, padding: 0 },
  {
    layer: "engine",
    dialect: "gnu",
    flags: ["--dialect=gnu", "--gdwarf-5", "--64", "--noexecstack"],
    source: GNU_SAMPLE,
    padding: LONG_SOURCE,
  },
];

/** `scratch` is a path that the object may be written to. */
export async function warmUp(layer: string, dialect: string, scratch: string, host: Host): Promise<void> {
  const { flags, source, padding } = SAMPLES.find((sample) => sample.layer === layer && sample.dialect === dialect)!;
  const input = `${scratch}.s`;
  const releaseSignals = holdSignals();
  try {
    writeFileSync(input, source + "\n".repeat(padding));
    await quietly(() => main([...flags, input, "-o", scratch], host));
  } finally {
    for (const path of [input, scratch]) rmSync(path, { force: true });
    await releaseSignals();
  }
}

/** A disk that is full, say, is no news to the user here. */
async function quietly(run: () => Promise<unknown>): Promise<void> {
  const real = caller();
  actFor({ ...real, write() {} });
  await run().finally(() => actFor(real));
}
