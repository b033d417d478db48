// Writes hello.o, a whole x86-64 program, with no assembler: only @tsas/elf and machine code.
//
//   node examples/elf-writer.mjs && cc hello.o -o hello && ./hello
import { writeFileSync } from "node:fs";
import { EM, ObjectWriter, R_X86_64, SHF, STB, STT } from "@tsas/elf";

// prettier-ignore
const code = Uint8Array.of(
  0x50,                         //  0: push %rax                 aligns the stack for the call
  0x48, 0x8d, 0x3d, 0, 0, 0, 0, //  1: lea  greeting(%rip), %rdi
  0xe8, 0, 0, 0, 0,             //  8: call puts
  0x31, 0xc0,                   // 13: xor  %eax, %eax
  0x59,                         // 15: pop  %rcx
  0xc3,                         // 16: ret
);
const message = new TextEncoder().encode("Hello from @tsas/elf\0");

const writer = new ObjectWriter({ bits: 64, machine: EM.X86_64 });
const text = writer.addSection({ name: ".text", flags: SHF.ALLOC | SHF.EXECINSTR, alignment: 16, data: code });
const rodata = writer.addSection({ name: ".rodata", flags: SHF.ALLOC, data: message });
writer.addSection({ name: ".note.GNU-stack" }); // Tells the linker that the stack need not be executable.

writer.addSymbol({ name: "main", section: text, size: code.length, binding: STB.GLOBAL, type: STT.FUNC });
const greeting = writer.addSymbol({ name: "greeting", section: rodata, size: message.length, type: STT.OBJECT });
const puts = writer.addSymbol({ name: "puts" });

// The processor counts from the end of each 4-byte field and the linker from its start, hence the -4.
writer.addRelocation(text, { offset: 4, type: R_X86_64.PC32, symbol: greeting, addend: -4 });
writer.addRelocation(text, { offset: 9, type: R_X86_64.PLT32, symbol: puts, addend: -4 });

writeFileSync("hello.o", writer.toBytes());
console.log("wrote hello.o");
