/** The mnemonics of chapter 3 of the Solaris manual, by its index and its list for 64-bit mode. */
export const MANUAL_MNEMONICS = `
aaa aad aam aas adc adcq add addpd addps addq addsd addss and andnpd andnps andpd andps andq arpl bound bsf bsfq bsr
bsrq bswap bswapq bt btc btcq btq btr btrq bts btsq call cbtw clc cld clflush cli cltd cltq clts cmc cmov.a cmov.ae
cmov.b cmov.be cmov.c cmov.e cmov.g cmov.ge cmov.l cmov.le cmov.na cmov.nae cmov.nb cmov.nbe cmov.nc cmov.ne cmov.ng
cmov.nge cmov.nl cmov.nle cmov.no cmov.np cmov.ns cmov.nz cmov.o cmov.p cmova cmovae cmovaeq cmovaq cmovb cmovbe
cmovbeq cmovbq cmovc cmovcq cmove cmoveq cmovg cmovge cmovgeq cmovgq cmovl cmovle cmovleq cmovlq cmovna cmovnae
cmovnaeq cmovnaq cmovnb cmovnbe cmovnbeq cmovnbq cmovnc cmovncq cmovne cmovneq cmovng cmovnge cmovngeq cmovngq cmovnl
cmovnle cmovnleq cmovnlq cmovno cmovnoq cmovnp cmovnpq cmovns cmovnsq cmovnz cmovnzq cmovo cmovoq cmovp cmovpe cmovpeq
cmovpo cmovpoq cmovpq cmovs cmovsq cmovz cmovzq cmp cmppd cmpps cmpq cmps cmpsb cmpsd cmpsl cmpsq cmpss cmpsw cmpxchg
cmpxchg8b cmpxchgq comisd comiss cpuid cqtd cqto cvtdq2pd cvtdq2ps cvtpd2dq cvtpd2pi cvtpd2ps cvtpi2pd cvtpi2ps
cvtps2dq cvtps2pd cvtps2pi cvtsd2si cvtsd2ss cvtsi2sd cvtsi2ss cvtss2sd cvtss2si cvttpd2dq cvttpd2pi cvttps2dq
cvttps2pi cvttsd2si cvttss2si cwtd cwtl daa das dec decq div divpd divps divq divsd divss emms enter f2xm1 fabs fadd
faddp fbld fbstp fchs fclex fcmovb fcmovbe fcmove fcmovnb fcmovnbe fcmovne fcmovnu fcmovu fcom fcomi fcomip fcomp
fcompp fcos fdecstp fdiv fdivp fdivr fdivrp ffree fiadd ficom ficomp fidiv fidivr fild fimul fincstp finit fist fistp
fisub fisubr fld fld1 fldcw fldenv fldl2e fldl2t fldlg2 fldln2 fldpi fldz fmul fmulp fnclex fninit fnop fnsave fnstcw
fnstenv fnstsw fpatan fprem fprem1 fptan frndint frstor fsave fscale fsin fsincos fsqrt fst fstcw fstenv fstp fstsw
fsub fsubp fsubr fsubrp ftst fucom fucomi fucomip fucomp fucompp fwait fxam fxch fxrstor fxsave fxtract fyl2x fyl2xp1
hlt idiv idivq imul imulq in inc incq ins insb insl insw int into invd invlpg iret ja jae jb jbe jc jcxz je jecxz jg
jge jl jle jmp jnae jnb jnbe jnc jne jng jnge jnl jnle jno jnp jns jnz jo jp jpe jpo js jz lahf lar larq lcall ldmxcsr
lds lea leaq leave les lfence lfs lgdt lgs lidt lldt lmsw lock lods lodsb lodsl lodsq lodsw loop loope loopne loopnz
loopz lret lsl lslq lss ltr maskmovdqu maskmovq maxpd maxps maxsd maxss mfence minpd minps minsd minss mov movabs
movabsA movapd movaps movd movdq movdq2q movdqa movdqu movhlps movhpd movhps movlhps movlpd movlps movmskpd movmskps
movntdq movnti movntiq movntpd movntps movntq movq movq2dq movs movsb movsd movsl movsq movss movsw movswq movupd
movups movzb movzw movzwq mul mulpd mulps mulq mulsd mulss neg negq nop not notq or orpd orps orq out outs outsb outsl
outsw packssdw packsswb packuswb paddb paddd paddq paddsb paddsw paddusb paddusw paddw pand pandn pause pavgb pavgw
pcmpeqb pcmpeqd pcmpeqw pcmpgtb pcmpgtd pcmpgtw pextrw pinsrw pmaddwd pmaxsw pmaxub pminsw pminub pmovmskb pmulhuw
pmulhw pmullw pmuludq pop popa popal popaw popf popfq popfw popq por prefetchnta prefetcht0 prefetcht1 prefetcht2
psadbw pshufd pshufhw pshuflw pshufw pslld pslldq psllq psllw psrad psraw psrld psrldq psrlq psrlw psubb psubd psubq
psubsb psubsw psubusb psubusw psubw punpckhbw punpckhdq punpckhqdq punpckhwd punpcklbw punpckldq punpcklqdq punpcklwd
push pusha pushal pushaw pushf pushfq pushfw pushq pxor rcl rclq rcpps rcpss rcr rcrq rdmsr rdpmc rdtsc rep repnz repz
ret rol rolq ror rorq rsm rsqrtps rsqrtss sahf sal salq sar sarq sbb sbbq scas scasb scasl scasq scasw seta setae setb
setbe setc sete setg setge setl setle setna setnae setnb setnbe setnc setne setng setnge setnl setnle setno setnp
setns setnz seto setp setpe setpo sets setz sfence sgdt shl shld shr shrd shufpd shufps sidt sldt smov smsw sqrtpd
sqrtps sqrtsd sqrtss stc std sti stmxcsr stos str sub subpd subps subsd subss sysenter sysexit test ucomisd ucomiss
ud2 unpckhpd unpckhps unpcklpd unpcklps verr verw wait wbinvd wrmsr xadd xchg xchgA xlat xlatb xor xorpd xorps
`
  .trim()
  .split(/\s+/);
