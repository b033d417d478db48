/** Random programs that use a few shapes again and again. */
import { edgeNumber, respaced, variantOf, type Chance } from "./variants.js";

// N is a name, V a new one, # a number, and S a string.
const SHAPES = String.raw`
  N: | V: | V: | N = # | .set N, # | .set V, N | .set V, N+# | .eqv V, N | V = %ecx | .comm N, 8 | .lcomm V, 4
  .byte # | .byte #, # | .value # | .long # | .quad # | .byte N | .long N | .quad N+# | .long N-N | .long N-. | .long .-N
  .value N-#-N | .long -N+N | .long (N+#) | .uleb128 # | .sleb128 # | .uleb128 N | .uleb128 N-N | .sleb128 N-N, #
  .long N@PLT | .long N@GOTOFF | .long N@dtpoff | .long N@SIZE | .string S | .ascii S, S | .zero 3 | .zero 70
  .uleb128 .-N, .-N | .byte #, .-N | .quad ., N, . | .set V, . | .set V, .+# | .long N, N-N, # | jmp . | call .+# | movl $., %eax
  movl $.-N, .(%ebx) | .size N, N-N | .size N, N | .cfi_lsda 0x1b,. | .long .-. | .value N@SIZE | .quad N@GOTPCREL | jrcxz N
  .align 4 | .p2align 3 | .p2align 4,,10 | .balign 8, 1
  .globl N | .weak N | .local N | .hidden N, N | .type N, @function | .type N, @object | .size N, .-N | .size N, #
  .type N, @gnu_indirect_function | .type N, @gnu_unique_object
  .text | .text | .text | .data | .bss | .previous | .text 1 | .section .text.N,"ax",@progbits | .section .rodata
  .section .text.N,"axG",@progbits,N,comdat | .section .text.N | .section .own.N,"a" | .section .own.N,"aw"
  .section .rodata.N,"aMS",@progbits,1 | .section .tdata.N,"awT" | .section .eh_frame,"a" | .struct 8
  .loc 1 # | .loc 1 # # | .loc 2 5 # view V | .loc 1 7 0 is_stmt 0 view V | .loc 1 # 3 view -0 | .loc # 1 1
  .loc 1 2 3 discriminator # | .loc 1 2 3 prologue_end | .loc 1 2 view 0 | .loc 1 0 1
  .cfi_startproc | .cfi_startproc | .cfi_endproc | .cfi_def_cfa_offset # | .cfi_offset 3, # | .cfi_offset %esi, -16
  .cfi_def_cfa #, 8 | .cfi_adjust_cfa_offset # | .cfi_rel_offset 3, # | .cfi_restore # | .cfi_remember_state
  .cfi_escape 15, # | .cfi_escape #,#,3 | .section ".own.N","a" | .section ".text.N" | .cfi_signal_frame | .cfi_val_offset #, # | .cfi_register #, # | .cfi_undefined # | .cfi_window_save
  .cfi_startproc simple | .cfi_return_column # | .cfi_same_value # | .cfi_personality 0,N | .cfi_restore_state | .cfi_personality 0x9b,N | .cfi_lsda 0x1b,N
  1: | 1: | 2: | 0: | 01: | 1: jne 1b | jmp 1f | jne 2f | jmp 01b | call 0f | .long 1b-2b | .long 1f-N | .long -1b | .byte 0f-0b
  movl $1f, %eax | leaq 1b+#(%rip), %rax | .uleb128 1f-1b | .quad 1b@GOTOFF | .size N, 1b-N | .set V, 1b | .long 1f, 2b, 0b1
  jmp N | jne N | jmp N+# | jmp N@PLT | jmp # | call N | call N@PLT | call N+# | call *N | jmp *N(,%eax,4) | loop N
  movl $N, %eax | addl $N, %ebx | addl $N-N, %eax | cmpb $#, N | movl N, %eax | movl N+#(%ebx), %ecx | pushl N
  movl $#, #(%eax) | movl $N, N(%esi,%edi,2) | leaq N(%rip), %rax | cmpl $#, N+#(%rip) | movabsq $N, %rax | push $N
  movq N@GOTPCREL(%rip), %rax | movl N@GOTPCREL(%rip), %ecx | call *N@GOTPCREL(%rip) | movl N@GOT(%ebx), %eax
  addl N@GOT(%ebx), %edx | leal N@GOTOFF(%ebx), %eax | movl %fs:#, %eax | movl %ss:#(%ebp), %eax | movb %ah, (%esi)
  N = %ecx | N = %r8d | movl (N), %eax | movl 4(N,N), %eax | incl N | fld %st(#) | vaddps %zmm1, %zmm2, %zmm3{N} | .cfi_offset N, 8
  addl $_GLOBAL_OFFSET_TABLE_, %ebx | shll $#, %eax | shll %cl, %eax | xchgl %eax, %ebx | imull $#, %eax, %ecx
  nop | ret | rep stosb | lock incl (%eax) | fadd %st(1), %st | cmove %eax, %ebx | vaddps #(%eax), %ymm1, %ymm2
  hlt | hlt | incl %eax # note | incl %eax / note | incl %eax; N: decl %ebx | .long # / 2 | /* a */ nop | INCL %EAX
  .rept 2; addl $#, %eax; .byte #, #; .endr | put #, N | put N, #`
  .split(/ \| |\n */)
  .filter(Boolean);
const INTEL_SHAPES = String.raw`
  N: | V: | N = # | V = ecx | .long N | .quad N-N | .byte # | .globl N | .text | .data | .p2align 3 | .cfi_offset esi, #
  1: | jmp 1f | jne 1b | mov eax, 1b | lea eax, [1f+#] | push offset 1b
  mov eax, N | mov eax, N+# | mov eax, N-N | add ebx, offset N | mov ecx, [N] | mov eax, # | push # | push N | jmp N
  call N | call eax | call dword ptr [N] | call N@PLT | mov eax, [ebx+ecx] | mov eax, [ebx+ecx*#-#] | lea eax, [#*eax+ebx]
  mov dword ptr #[ebp], # | add byte ptr [esi+#], # | cmp word ptr N[ebx], # | mov rax, qword ptr N@GOTPCREL[rip]
  lea rdi, N[rip+#] | lea rdi, [rip+N] | mov eax, dword ptr fs:# | movzx eax, byte ptr [ecx] | shl eax, cl | shl eax, #
  mov eax, offset flat:N | fsub st(1), st | fld qword ptr [eax] | vaddps zmm1{k1}, zmm2, dword bcst [eax+#] | jmp $+#
  N = ecx | N = r8d | mov eax, [N+N] | mov eax, [ebx+N*4] | mov eax, N[N] | N = offset N | mov eax, [ebx+N] | fld st(#)
  mov eax, # shl 2 | mov %eax, %ebx | rep stosb | MOV EAX, DWORD PTR [EBX] | imul eax, ecx, # | inc N`
  .split(/ \| |\n */)
  .filter(Boolean);
const CHANGES = [
  ".code16",
  ".code32",
  ".code64",
  ".arch i386",
  ".arch default",
  ".macro hlt; int3; .endm",
  ".purgem hlt",
];
export const NAMES = [
  ".L1",
  ".L2",
  ".L3",
  "a",
  "b",
  "global_name",
  "eax",
  "view",
  "hlt",
  ".text",
  ".text.a",
  "_ZN4long4nameE",
];
const STRINGS = ['""', '"a"', '"a;b#c/d"', '"\\n\\t\\"\\\\"', '"\\0\\18\\377\\1234"', '"\\x41\\q"', '"é"', '"\t"'];
export const HEAD = ['.file 1 "a.c"', '.file 2 "b.c"', ".macro put x, y; .long \\x; movl $\\y, %eax; .endm"];

export function program(chance: Chance, isIntel: boolean) {
  const shapes = Array.from({ length: 40 }, () => chance.pick(isIntel ? INTEL_SHAPES : SHAPES)).map((shape) =>
    chance.below(4) === 0 ? respaced(shape, chance) : shape,
  );
  const names = [...NAMES, ...(isIntel ? ["near", "byte", "r8", "PTR"] : [])];
  const fillers = {
    N: () => chance.pick(names),
    V: () => names[names.push(`.LV${names.length}`) - 1],
    "#": () => (chance.below(2) === 0 ? edgeNumber(chance) : String(8 * chance.below(8))),
    S: () => chance.pick(STRINGS),
  };
  const lines = Array.from({ length: 250 }, () => {
    const shape = chance.pick(chance.below(60) === 0 ? CHANGES : shapes);
    const varied =
      (isIntel ? shape[0] !== "." : shape.includes("%")) && !/st\(|\.rept/.test(shape)
        ? variantOf(shape, chance)
        : shape;
    return varied.replace(/\b[NVS]\b|#(?! note)/g, (slot) => fillers[slot]());
  });
  // Most names that are still free become labels, and an open procedure ends.
  return [
    ...HEAD,
    isIntel ? ".intel_syntax noprefix" : "",
    ...lines,
    ".cfi_endproc",
    ".text",
    "0: 1: 2:",
    ...NAMES.slice(0, 5).map((name) => `${name}:`),
  ];
}
