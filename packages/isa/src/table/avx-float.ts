/** Floating point in AVX, AVX2 and FMA, each with its AVX-512 twin where it has one. */
export const AVX_FLOAT = `
# Moves
vmov[aps,apd,ups,upd]  v{k}{z}, v/m              VEX|EVEX.[NP,66,NP,66].0F.[W0,W1,W0,W1] [28,28,10,10] /r  AVX, AVX512F
vmov[aps,apd,ups,upd]  v/m{k}{z}, v              VEX|EVEX.[NP,66,NP,66].0F.[W0,W1,W0,W1] [29,29,11,11] /r  AVX, AVX512F
vmov[ss,sd]            xmm{k}{z}, m[32,64]       VEX|EVEX.[F3,F2].0F.[W0,W1] 10 /r                         AVX, AVX512F
vmov[ss,sd]            m[32,64]{k}, xmm          VEX|EVEX.[F3,F2].0F.[W0,W1] 11 /r                         AVX, AVX512F
vmov[ss,sd]            xmm{k}{z}, xmm, xmm       VEX|EVEX.[F3,F2].0F.[W0,W1] 10 /r                         AVX, AVX512F
vmov[ss,sd]            xmm{k}{z}, xmm, xmm       VEX|EVEX.[F3,F2].0F.[W0,W1] 11 /mvr                       AVX, AVX512F
vmov[lps,lpd,hps,hpd]  xmm, xmm, m64             VEX|EVEX.[NP,66,NP,66].0F.[W0,W1,W0,W1] [12,12,16,16] /r  AVX, AVX512F
vmov[lps,lpd,hps,hpd]  m64, xmm                  VEX|EVEX.[NP,66,NP,66].0F.[W0,W1,W0,W1] [13,13,17,17] /r  AVX, AVX512F
vmov[hl,lh]ps          xmm, xmm, xmm             VEX|EVEX.0F.W0 [12,16] /r                                 AVX, AVX512F
vmovs[l,h]dup          v{k}{z}, v/m              VEX|EVEX.F3.0F.W0 [12,16] /r                              AVX, AVX512F
vmovddup               xmm{k}{z}, xmm/m64        VEX|EVEX.128.F2.0F.W1 12 /r                               AVX, AVX512F+AVX512VL
vmovddup               v{k}{z}, v/m              VEX|EVEX.256+.F2.0F.W1 12 /r                              AVX, AVX512F
vmovnt[ps,pd]          m, v                      VEX|EVEX.[NP,66].0F.[W0,W1] 2B /r                         AVX, AVX512F
vmovmsk[ps,pd]:lq      r, v                      VEX.[NP,66].0F 50 /r                                      AVX norex
vmaskmov[ps,pd]        v, v, m                   VEX.66.0F38.W0 [2C,2D] /r                                 AVX
vmaskmov[ps,pd]        m, v, v                   VEX.66.0F38.W0 [2E,2F] /mvr                               AVX
vbroadcastss           v{k}{z}, m32              VEX|EVEX.66.0F38.W0 18 /r                                 AVX, AVX512F
vbroadcastss           v{k}{z}, xmm              VEX|EVEX.66.0F38.W0 18 /r                                 AVX2, AVX512F
vbroadcastsd           v{k}{z}, m64              VEX|EVEX.256+.66.0F38.W1 19 /r                            AVX, AVX512F
vbroadcastsd           v{k}{z}, xmm              VEX|EVEX.256+.66.0F38.W1 19 /r                            AVX2, AVX512F
vbroadcast[f,i]128     ymm, m128                 VEX.256.66.0F38.W0 [1A,5A] /r                             [AVX,AVX2]
vextract[f,i]128       xmm/m128, ymm, imm8       VEX.256.66.0F3A.W0 [19,39] /r                             [AVX,AVX2]
vinsert[f,i]128        ymm, ymm, xmm/m128, imm8  VEX.256.66.0F3A.W0 [18,38] /r                             [AVX,AVX2]
vextractps             r32/r64/m32, xmm, imm8    VEX|EVEX.66.0F3A.WIG 17 /r                                AVX, AVX512F
vinsertps              xmm, xmm, xmm/m32, imm8   VEX|EVEX.66.0F3A.W0 21 /r                                 AVX, AVX512F
vgatherdps             v, vsib:v, v              VEX.66.0F38.W0 92 /r                                      AVX2
vgatherdpd             v, vsib:vh, v             VEX.66.0F38.W1 92 /r                                      AVX2
vgatherqps             vh, vsib:v, vh            VEX.66.0F38.W0 93 /r                                      AVX2
vgatherqpd             v, vsib:v, v              VEX.66.0F38.W1 93 /r                                      AVX2

# Shuffles and blends
vshuf[ps,pd]    v{k}{z}, v, v/m/b[32,64], imm8  VEX|EVEX.[NP,66].0F.[W0,W1] C6 /r       AVX, AVX512F
vunpckl[ps,pd]  v{k}{z}, v, v/m/b[32,64]        VEX|EVEX.[NP,66].0F.[W0,W1] 14 /r       AVX, AVX512F
vunpckh[ps,pd]  v{k}{z}, v, v/m/b[32,64]        VEX|EVEX.[NP,66].0F.[W0,W1] 15 /r       AVX, AVX512F
vpermil[ps,pd]  v{k}{z}, v, v/m/b[32,64]        VEX|EVEX.66.0F38.[W0,W1] [0C,0D] /r     AVX, AVX512F
vpermil[ps,pd]  v{k}{z}, v/m/b[32,64], imm8     VEX|EVEX.66.0F3A.[W0,W1] [04,05] /r     AVX, AVX512F
vpermps         v{k}{z}, v, v/m/b32             VEX|EVEX.256+.66.0F38.W0 16 /r          AVX2, AVX512F
vperm[q,pd]     v{k}{z}, v/m/b64, imm8          VEX|EVEX.256+.66.0F3A.W1|W1 [00,01] /r  AVX2, AVX512F
vperm2[f,i]128  ymm, ymm, ymm/m, imm8           VEX.256.66.0F3A.W0 [06,46] /r           [AVX,AVX2]
vblend[ps,pd]   v, v, v/m, imm8                 VEX.66.0F3A [0C,0D] /r                  AVX
vblendv[ps,pd]  v, v, v/m, v                    VEX.66.0F3A.W0 [4A,4B] /r /is4          AVX

# Arithmetic
v[add,mul,sub,div]ps         v{k}{z}, v, v/m/b32{er}            VEX|EVEX.0F.W0 [58,59,5C,5E] /r        AVX, AVX512F
v[add,mul,sub,div]pd         v{k}{z}, v, v/m/b64{er}            VEX|EVEX.66.0F.W1 [58,59,5C,5E] /r     AVX, AVX512F
v[add,mul,sub,div,sqrt]ss    xmm{k}{z}, xmm, xmm/m32{er}        VEX|EVEX.F3.0F.W0 [58,59,5C,5E,51] /r  AVX, AVX512F
v[add,mul,sub,div,sqrt]sd    xmm{k}{z}, xmm, xmm/m64{er}        VEX|EVEX.F2.0F.W1 [58,59,5C,5E,51] /r  AVX, AVX512F
vsqrt[ps,pd]                 v{k}{z}, v/m/b[32,64]{er}          VEX|EVEX.[NP,66].0F.[W0,W1] 51 /r      AVX, AVX512F
vmin[ps,pd]                  v{k}{z}, v, v/m/b[32,64]{sae}      VEX|EVEX.[NP,66].0F.[W0,W1] 5D /r      AVX, AVX512F
vmin[ss,sd]                  xmm{k}{z}, xmm, xmm/m[32,64]{sae}  VEX|EVEX.[F3,F2].0F.[W0,W1] 5D /r      AVX, AVX512F
vmax[ps,pd]                  v{k}{z}, v, v/m/b[32,64]{sae}      VEX|EVEX.[NP,66].0F.[W0,W1] 5F /r      AVX, AVX512F
vmax[ss,sd]                  xmm{k}{z}, xmm, xmm/m[32,64]{sae}  VEX|EVEX.[F3,F2].0F.[W0,W1] 5F /r      AVX, AVX512F
vr[cp,sqrt]ps                v, v/m                             VEX.0F [53,52] /r                      AVX
vr[cp,sqrt]ss                xmm, xmm, xmm/m32                  VEX.F3.0F [53,52] /r                   AVX
vaddsub[ps,pd]               v, v, v/m                          VEX.[F2,66].0F D0 /r                   AVX
vh[addps,addpd,subps,subpd]  v, v, v/m                          VEX.[F2,66,F2,66].0F [7C,7C,7D,7D] /r  AVX
vdpps                        v, v, v/m, imm8                    VEX.66.0F3A 40 /r                      AVX
vdppd                        xmm, xmm, xmm/m, imm8              VEX.66.0F3A 41 /r                      AVX
vround[ps,pd]                v, v/m, imm8                       VEX.66.0F3A [08,09] /r                 AVX
vround[ss,sd]                xmm, xmm, xmm/m[32,64], imm8       VEX.66.0F3A [0A,0B] /r                 AVX

# Logic and comparisons
v[and,andn,or,xor]ps  v{k}{z}, v, v/m/b32           VEX|EVEX.0F.W0 [54,55,56,57] /r     AVX, AVX512DQ
v[and,andn,or,xor]pd  v{k}{z}, v, v/m/b64           VEX|EVEX.66.0F.W1 [54,55,56,57] /r  AVX, AVX512DQ
vtest[ps,pd]          v, v/m                        VEX.66.0F38.W0 [0E,0F] /r           AVX
vcmp[ps,pd]           v, v, v/m, imm8               VEX.[NP,66].0F C2 /r                AVX
vcmp[ss,sd]           xmm, xmm, xmm/m[32,64], imm8  VEX.[F3,F2].0F C2 /r                AVX
vcmp<vpred>[ps,pd]    v, v, v/m                     VEX.[NP,66].0F C2 /r 00+vpred       AVX
vcmp<vpred>[ss,sd]    xmm, xmm, xmm/m[32,64]        VEX.[F3,F2].0F C2 /r 00+vpred       AVX
vcomi[ss,sd]          xmm, xmm/m[32,64]{sae}        VEX|EVEX.[NP,66].0F.[W0,W1] 2F /r   AVX, AVX512F
vucomi[ss,sd]         xmm, xmm/m[32,64]{sae}        VEX|EVEX.[NP,66].0F.[W0,W1] 2E /r   AVX, AVX512F

# Conversions. Where the destination does not tell the length of a source in memory, the suffix x or y does.
vcvt[dq2ps,ps2dq]               v{k}{z}, v/m/b32{er}          VEX|EVEX.[NP,66].0F.W0 5B /r       AVX, AVX512F
vcvttps2dq                      v{k}{z}, v/m/b32{sae}         VEX|EVEX.F3.0F.W0 5B /r            AVX, AVX512F
vcvtdq2pd                       v{k}{z}, vh/m/b32             VEX|EVEX.F3.0F.W0 E6 /r            AVX, AVX512F
vcvtps2pd                       v{k}{z}, vh/m/b32{sae}        VEX|EVEX.0F.W0 5A /r               AVX, AVX512F
vcvtpd2[ps,dq]:xy               vh{k}{z}, v/m/b64{er}         VEX|EVEX.[66,F2].0F.W1 [5A,E6] /r  AVX, AVX512F
vcvttpd2dq:xy                   vh{k}{z}, v/m/b64{sae}        VEX|EVEX.66.0F.W1 E6 /r            AVX, AVX512F
vcvtss2sd                       xmm{k}{z}, xmm, xmm/m32{sae}  VEX|EVEX.F3.0F.W0 5A /r            AVX, AVX512F
vcvtsd2ss                       xmm{k}{z}, xmm, xmm/m64{er}   VEX|EVEX.F2.0F.W1 5A /r            AVX, AVX512F
vcvt[ss,sd]2si:lq               r, xmm/m[32,64]{er}           VEX|EVEX.[F3,F2].0F 2D /r          AVX, AVX512F
vcvtt[ss,sd]2si:lq              r, xmm/m[32,64]{sae}          VEX|EVEX.[F3,F2].0F 2C /r          AVX, AVX512F
vcvtsi2ss:lq                    xmm, xmm, r/m{er}             VEX|EVEX.F3.0F 2A /r               AVX, AVX512F quiet
vcvtsi2sd:lq                    xmm, xmm, r/m                 VEX|EVEX.F2.0F 2A /r               AVX, AVX512F quiet
vcvtsi2sd:q                     xmm, xmm, r{er}               EVEX.F2.0F 2A /r                   AVX512F
vcvtph2ps                       v{k}{z}, vh/m{sae}            VEX|EVEX.66.0F38.W0 13 /r          F16C, AVX512F
vcvtps2ph                       vh/m{k}{z}, v{sae}, imm8      VEX|EVEX.66.0F3A.W0 1D /r          F16C, AVX512F
vcvtne[ebf16,obf16,eph,oph]2ps  v, m                          VEX.[F3,F2,66,NP].0F38.W0 B0 /r    AVX_NE_CONVERT
vbcstne[bf16,sh]2ps             v, m16                        VEX.[F3,66].0F38.W0 B1 /r          AVX_NE_CONVERT
vcvtneps2bf16:xy                vh, v/m                       VEX.F3.0F38.W0 72 /r               AVX_NE_CONVERT on-request

# Fused multiplication and addition
vfm[addsub,subadd,add,sub]<order>ps  v{k}{z}, v, v/m/b32{er}      VEX|EVEX.66.0F38.W0 [96,97,98,9A]+order /r     FMA, AVX512F
vfm[addsub,subadd,add,sub]<order>pd  v{k}{z}, v, v/m/b64{er}      VEX|EVEX.66.0F38.W1|W1 [96,97,98,9A]+order /r  FMA, AVX512F
vfnm[add,sub]<order>ps               v{k}{z}, v, v/m/b32{er}      VEX|EVEX.66.0F38.W0 [9C,9E]+order /r           FMA, AVX512F
vfnm[add,sub]<order>pd               v{k}{z}, v, v/m/b64{er}      VEX|EVEX.66.0F38.W1|W1 [9C,9E]+order /r        FMA, AVX512F
vf[madd,msub,nmadd,nmsub]<order>ss   xmm{k}{z}, xmm, xmm/m32{er}  VEX|EVEX.66.0F38.W0 [99,9B,9D,9F]+order /r     FMA, AVX512F
vf[madd,msub,nmadd,nmsub]<order>sd   xmm{k}{z}, xmm, xmm/m64{er}  VEX|EVEX.66.0F38.W1|W1 [99,9B,9D,9F]+order /r  FMA, AVX512F

# State
vzero[upper,all]  -    VEX.[128,256].0F 77  AVX
v[ld,st]mxcsr     m32  VEX.0F AE /[2,3]     AVX
`;
