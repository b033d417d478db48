/** The shapes of line that compilers write most, as source. One that is missing here costs only time. */

type Bits = 32 | 64;

/** By suffix, the registers that plans tell apart: the accumulator, and for bytes, the count and those that need REX. */
const REGISTERS: Readonly<Record<string, readonly string[]>> = {
  b: ["%dl", "%al", "%cl", "%sil"],
  w: ["%dx", "%ax"],
  l: ["%edx", "%eax"],
  q: ["%rdx", "%rax"],
};
const ADDRESSES = {
  32: ["(%ebx)", "8(%ebx)", "(%ebx,%esi)", "8(%ebx,%esi)", "(%ebx,%esi,4)", "8(%ebx,%esi,4)", "x"],
  64: ["(%rbx)", "8(%rbx)", "(%rbx,%rsi)", "8(%rbx,%rsi)", "(%rbx,%rsi,4)", "8(%rbx,%rsi,4)", "x(%rip)"],
};
const RARER_ADDRESSES = {
  32: ["0(,%esi,4)", "x@GOTOFF(%ebx)", "x(,%esi,4)"],
  64: ["0(,%rsi,4)", "8+x(%rip)", "x+8(%rip)"],
};
const CONDITIONS = "a ae b be c e g ge l le nb nc ne no ns o p np s".split(" ");
const conditional = (stem: string): string => CONDITIONS.map((condition) => stem + condition).join(" ");

/**
 * Mnemonics, the suffixes that each takes, and their operands. R is a register of the suffix's size, and B, W, L and Q
 * are those of one size, P that of a pointer; X is a vector register; M is an address, and A any of more kinds; I is an
 * immediate.
 */
type Family = readonly [mnemonics: string, suffixes: string, forms: string];

// prettier-ignore
const FAMILIES: readonly Family[] = [
  ["mov", "bwlq", "R,R I,R A,R R,A I,A"],
  ["add sub cmp and or xor", "blq", "R,R I,R M,R R,M I,M"],
  ["add sub and or xor", "w", "R,R I,R"],
  ["cmp", "w", "R,R I,R M,R R,M I,M"],
  ["test", "bwlq", "R,R I,R I,M"],
  ["lea", "lq", "A,R"],
  ["imul", "lq", "R,R M,R I,R,R $3,M,R"],
  ["sal shl sar shr rol ror", "bwlq", "R $1,R $3,R %cl,R"],
  ["neg not inc dec div idiv mul", "lq", "R M"],
  ["adc sbb bt", "lq", "R,R $3,R"],
  ["movl", "", "$x,L"],
  ["movzbl movsbl", "", "B,L %ah,L M,L"],
  ["movzwl movswl", "", "W,L M,L"],
  ["movq", "", "M,X X,M"],
  ["movd", "", "L,X X,L M,X X,M"],
  [conditional("set"), "", "B"],
  [conditional("cmov"), "", "L,L"],
  [conditional("cmov"), "lq", "R,R"],
  [conditional("j"), "", ".L1"],
  ["call jmp", "", "x x@PLT *P *M"],
  ["ret leave nop cltd cwtl ud2", "", "-"],
  ["movss movsd movaps movapd movups movdqa movdqu", "", "X,X A,X X,A"],
  ["addss addsd subss subsd mulss mulsd divss divsd comiss comisd ucomiss ucomisd cvtss2sd cvtsd2ss", "", "X,X M,X"],
  ["pxor pand por paddd paddq psubd xorps xorpd andps andpd addps mulps unpcklps punpckldq punpcklqdq", "", "X,X M,X"],
  ["cvtsi2ss cvtsi2sd", "lq", "R,X M,X"],
  ["cvttss2si cvttsd2si", "lq", "X,R"],
  ["pandn paddb paddw psubb psubw pmullw pmaddwd pmuludq pcmpeqb pcmpeqd pcmpgtb pcmpgtd packssdw packuswb", "", "X,X"],
  ["punpcklbw punpckhbw punpcklwd punpckhwd punpckhdq unpckhps unpcklpd movhlps movlhps cvtdq2ps cvttps2dq", "", "X,X"],
  ["addpd subps subpd mulpd divps divpd andnps andnpd orps orpd maxss maxsd minss minsd sqrtss sqrtsd", "", "X,X"],
  ["psllw pslld psllq psrlw psrld psrlq psraw psrad psrldq", "", "$3,X"],
  ["pshufd pshuflw shufps shufpd", "", "$3,X,X"],
  ["rep", "", "movsb movsl stosb stosl"],
];

// prettier-ignore
const FAMILIES_OF_ONE_MODE: Readonly<Record<Bits, readonly Family[]>> = {
  32: [
    ["push pop", "l", "R"],
    ["push", "l", "I M $x"],
    ["addl", "", "$_GLOBAL_OFFSET_TABLE_,L"],
    ["movl", "", "x@GOT(%ebx),L $x,M"],
    ["leal", "", "8+x@GOTOFF(%ebx),L"],
    ["fld fst fstp fadd fsub fmul fdiv fild", "sl", "(%ebx) 8(%ebx)"],
    ["calll", "", "x x@PLT"],
    ["retl fldz fld1", "", "-"],
  ],
  64: [
    ["push pop", "q", "R"],
    ["push", "q", "I M"],
    ["movsbq", "", "B,Q M,Q"],
    ["movslq", "", "L,Q A,Q"],
    ["movabsq", "", "$4294967296,Q $-6148914691236517205,Q"],
    ["movq", "", "x@GOTPCREL(%rip),Q x@GOTPCREL(%rip),%r8 %fs:40,Q Q,X X,Q"],
    ["subq xorq", "", "%fs:40,Q"],
    [conditional("cmov"), "", "Q,Q"],
    ["callq", "", "x x@PLT *Q *M"],
    ["jmpq", "", "*Q *M"],
    ["retq cltq cqto endbr64", "", "-"],
    ["rep", "", "movsq stosq"],
  ],
};

/** clang names the registers, and each name has a plan of its own. */
const CLANG_RULES = [
  ..."rbx rbp r12 r13 r14 r15".split(" ").map((name) => `.cfi_offset %${name}, -16`),
  ".cfi_def_cfa_register %rbp",
  ".cfi_def_cfa %rsp, 8",
  ".cfi_def_cfa %rbp, 16",
].join("\n");

export const commonDirectives = (bits: Bits): string => String.raw`
	.file 1 "a.c"
	.text
	.globl	f
	.weak	g
	.hidden	g
	.local	h
	.type	f, @function
	.type	h, @object
	.type	f,@function
	.type	h,@object
	.align 2
	.align 16
	.p2align 3
	.p2align 4
	.p2align 4,,10
	.p2align 4, 0x90
f:	.cfi_startproc
	.loc 1 1 1 view -0
	.loc 1 2 1
	.loc 1 2 1 is_stmt 0
	.loc 1 2 1 discriminator 1
	.loc 1 2 1 view .LV1
	.loc 1 2 1 is_stmt 0 view .LV2
	.loc 1 2 1 discriminator 1 view .LV3
	.loc 1 2 1 is_stmt 0 discriminator 1 view .LV4
	.cfi_personality 0x9b,g
	.cfi_lsda 0x1b,.L1
	.cfi_def_cfa_offset 16
	.cfi_offset 6, -16
	.cfi_def_cfa_register 6
${bits === 64 ? CLANG_RULES : ""}
	.cfi_remember_state
	.cfi_def_cfa 7, 8
	.cfi_restore 3
	.cfi_escape 0x10,0x5,0x2,0x75,0
	.cfi_escape 0xf,0x3,0x75,0x70,0x6
	.cfi_escape 0x2e,0x10
	.cfi_restore_state
	.cfi_endproc
.LFE1:	.size	f, .-f
	.size	f, .LFE1-f
	.size	h, 8
	.section	.text.f,"axG",@progbits,f,comdat
	.section	.rodata.str1.1,"aMS",@progbits,1
	.section	.rodata.cst8,"aM",@progbits,8
	.section	.rodata.cst4,"aM",@progbits,4
	.section	.rodata.cst16,"aM",@progbits,16
	.section	.rodata.str1.1
	.section	.rodata,"a",@progbits
	.section	.rodata
	.section	.data.rel.local,"aw"
	.section	".note.GNU-stack","",@progbits
	.bss
	.section	.debug_info,"",@progbits
	.section	.text.startup,"ax",@progbits
	.section	.note.GNU-stack,"",@progbits
	.section	.note.gnu.property,"a"
	.long	1f - 0f
	.long	4f - 1f
	.long	3f - 2f
0: 1: 2: 3: 4:
	.data
	.align 4
	.align 8
	.align 16
	.align 32
	.p2align 2
	.p2align 3
	.p2align 4
	.zero	8
	.asciz	"a"
	.string	"a"
	.ascii	"a"
	.sleb128 -8
${bits === 32 ? ".long .L1@GOTOFF" : ""}
${["byte", "value", "long", "quad", "uleb128"].map((name) => `.${name} 1; .${name} .LV1; .${name} .LFE1-f`).join("\n")}
`;

function choicesFor(operand: string, suffix: string, bits: Bits): readonly string[] {
  if (operand.startsWith("*")) return choicesFor(operand.slice(1), suffix, bits).map((target) => `*${target}`);
  const placeholders: Readonly<Record<string, readonly string[] | undefined>> = {
    R: REGISTERS[suffix],
    B: REGISTERS.b,
    W: REGISTERS.w,
    L: REGISTERS.l,
    Q: REGISTERS.q,
    P: REGISTERS[bits === 64 ? "q" : "l"],
    X: ["%xmm1"],
    M: ADDRESSES[bits],
    A: [...ADDRESSES[bits], ...RARER_ADDRESSES[bits]],
    I: suffix === "b" ? ["$3"] : ["$3", "$300", "$-300"],
  };
  return (placeholders[operand] ?? [operand]).filter((choice) => bits === 64 || choice !== "%sil");
}

function operandLists(form: string, suffix: string, bits: Bits): string[] {
  if (form === "-") return [""];
  const [first, ...others] = form.split(",").map((operand) => choicesFor(operand, suffix, bits));
  return others.reduce<string[]>(
    (lists, next) => lists.flatMap((list) => next.map((one) => `${list}, ${one}`)),
    [...first],
  );
}

export function commonInstructions(bits: Bits): string {
  let source = ".L1:\n";
  for (const [mnemonics, suffixes, forms] of [...FAMILIES, ...FAMILIES_OF_ONE_MODE[bits]]) {
    for (const mnemonic of mnemonics.split(" ")) {
      for (const suffix of (bits === 64 ? suffixes : suffixes.replace("q", "")) || [""]) {
        const lists = forms.split(" ").flatMap((form) => operandLists(form, suffix, bits));
        for (const list of lists) source += `\t${mnemonic}${suffix}\t${list}\n`;
      }
    }
  }
  return source + everyRegister(bits);
}

/** The kernel keeps what it has learnt of each name, beside the plans. */
function everyRegister(bits: Bits): string {
  const numbered = (from: number, to: number, name: (n: number) => string): string[] =>
    Array.from({ length: to - from }, (_, i) => name(from + i));
  const words = "ax cx dx bx sp bp si di".split(" ");
  const names = [...words, ...words.map((word) => `e${word}`), ..."al cl dl bl ah ch dh bh".split(" ")];
  if (bits === 64) {
    names.push(...words.map((word) => `r${word}`), ...words.slice(4).map((word) => `${word}l`));
    for (const size of ["", "d", "w", "b"]) names.push(...numbered(8, 16, (n) => `r${n}${size}`));
  }
  const vectors = numbered(0, bits / 4, (n) => `\tmovaps\t%xmm${n}, %xmm1\n`);
  return [...names.map((name) => `\tmov\t%${name}, %${name}\n`), ...vectors].join("");
}
