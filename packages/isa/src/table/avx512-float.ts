/** The floating-point instructions of AVX-512 that have no VEX twin. */
export const AVX512_FLOAT = `
# Moves of parts of a vector
vbroadcastf32x2      v{k}{z}, xmm/m64                EVEX.256+.66.0F38.W0 19 /r       AVX512DQ
vbroadcasti32x2      v{k}{z}, xmm/m64                EVEX.66.0F38.W0 59 /r            AVX512DQ
vbroadcast[f,i]32x4  v{k}{z}, m128                   EVEX.256+.66.0F38.W0 [1A,5A] /r  AVX512F
vbroadcast[f,i]64x2  v{k}{z}, m128                   EVEX.256+.66.0F38.W1 [1A,5A] /r  AVX512DQ
vbroadcast[f,i]32x8  zmm{k}{z}, m256                 EVEX.512.66.0F38.W0 [1B,5B] /r   AVX512DQ
vbroadcast[f,i]64x4  zmm{k}{z}, m256                 EVEX.512.66.0F38.W1 [1B,5B] /r   AVX512F
vextract[f,i]32x4    xmm/m128{k}{z}, v, imm8         EVEX.256+.66.0F3A.W0 [19,39] /r  AVX512F
vextract[f,i]64x2    xmm/m128{k}{z}, v, imm8         EVEX.256+.66.0F3A.W1 [19,39] /r  AVX512DQ
vextract[f,i]32x8    ymm/m256{k}{z}, zmm, imm8       EVEX.512.66.0F3A.W0 [1B,3B] /r   AVX512DQ
vextract[f,i]64x4    ymm/m256{k}{z}, zmm, imm8       EVEX.512.66.0F3A.W1 [1B,3B] /r   AVX512F
vinsert[f,i]32x4     v{k}{z}, v, xmm/m128, imm8      EVEX.256+.66.0F3A.W0 [18,38] /r  AVX512F
vinsert[f,i]64x2     v{k}{z}, v, xmm/m128, imm8      EVEX.256+.66.0F3A.W1 [18,38] /r  AVX512DQ
vinsert[f,i]32x8     zmm{k}{z}, zmm, ymm/m256, imm8  EVEX.512.66.0F3A.W0 [1A,3A] /r   AVX512DQ
vinsert[f,i]64x4     zmm{k}{z}, zmm, ymm/m256, imm8  EVEX.512.66.0F3A.W1 [1A,3A] /r   AVX512F
vshuf[f,i]32x4       v{k}{z}, v, v/m/b32, imm8       EVEX.256+.66.0F3A.W0 [23,43] /r  AVX512F
vshuf[f,i]64x2       v{k}{z}, v, v/m/b64, imm8       EVEX.256+.66.0F3A.W1 [23,43] /r  AVX512F

# Moves of elements
vblendm[ps,pd]    v{k}{z}, v, v/m/b[32,64]  EVEX.66.0F38.[W0,W1] 65 /r              AVX512F
vpermpd           v{k}{z}, v, v/m/b64       EVEX.256+.66.0F38.W1 16 /r              AVX512F
vpermi2[ps,pd]    v{k}{z}, v, v/m/b[32,64]  EVEX.66.0F38.[W0,W1] 77 /r              AVX512F
vpermt2[ps,pd]    v{k}{z}, v, v/m/b[32,64]  EVEX.66.0F38.[W0,W1] 7F /r              AVX512F
vcompress[ps,pd]  v/m{k}{z}, v              EVEX.66.0F38.[W0,W1] 8A /r disp8*[4,8]  AVX512F
vexpand[ps,pd]    v{k}{z}, v/m              EVEX.66.0F38.[W0,W1] 88 /r disp8*[4,8]  AVX512F
vgatherd[ps,pd]   v{k}, vsib:[v,vh]         EVEX.66.0F38.[W0,W1] 92 /r              AVX512F
vgatherq[ps,pd]   [vh,v]{k}, vsib:v         EVEX.66.0F38.[W0,W1] 93 /r              AVX512F
vscatterd[ps,pd]  vsib:[v,vh]{k}, v         EVEX.66.0F38.[W0,W1] A2 /r              AVX512F
vscatterq[ps,pd]  vsib:v{k}, [vh,v]         EVEX.66.0F38.[W0,W1] A3 /r              AVX512F

# Comparisons into a mask
vcmp[ps,pd]          k{k}, v, v/m/b[32,64]{sae}, imm8    EVEX.[NP,66].0F.[W0,W1] C2 /r           AVX512F
vcmp[ss,sd]          k{k}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.[F3,F2].0F.[W0,W1] C2 /r           AVX512F
vcmp<vpred>[ps,pd]   k{k}, v, v/m/b[32,64]{sae}          EVEX.[NP,66].0F.[W0,W1] C2 /r 00+vpred  AVX512F
vcmp<vpred>[ss,sd]   k{k}, xmm, xmm/m[32,64]{sae}        EVEX.[F3,F2].0F.[W0,W1] C2 /r 00+vpred  AVX512F
vfpclass[ps,pd]:xyz  k{k}, v/m/b[32,64], imm8            EVEX.66.0F3A.[W0,W1] 66 /r              AVX512DQ
vfpclass[ss,sd]      k{k}, xmm/m[32,64], imm8            EVEX.66.0F3A.[W0,W1] 67 /r              AVX512DQ

# Parts of a number, and approximations
vgetexp[ps,pd]    v{k}{z}, v/m/b[32,64]{sae}               EVEX.66.0F38.[W0,W1] 42 /r       AVX512F
vgetexp[ss,sd]    xmm{k}{z}, xmm, xmm/m[32,64]{sae}        EVEX.66.0F38.[W0,W1] 43 /r       AVX512F
vgetmant[ps,pd]   v{k}{z}, v/m/b[32,64]{sae}, imm8         EVEX.66.0F3A.[W0,W1] 26 /r       AVX512F
vgetmant[ss,sd]   xmm{k}{z}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.66.0F3A.[W0,W1] 27 /r       AVX512F
vscalef[ps,pd]    v{k}{z}, v, v/m/b[32,64]{er}             EVEX.66.0F38.[W0,W1] 2C /r       AVX512F
vscalef[ss,sd]    xmm{k}{z}, xmm, xmm/m[32,64]{er}         EVEX.66.0F38.[W0,W1] 2D /r       AVX512F
vrndscale[ps,pd]  v{k}{z}, v/m/b[32,64]{sae}, imm8         EVEX.66.0F3A.[W0,W1] [08,09] /r  AVX512F
vrndscale[ss,sd]  xmm{k}{z}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.66.0F3A.[W0,W1] [0A,0B] /r  AVX512F
vfixupimm[ps,pd]  v{k}{z}, v, v/m/b[32,64]{sae}, imm8      EVEX.66.0F3A.[W0,W1] 54 /r       AVX512F
vfixupimm[ss,sd]  xmm{k}{z}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.66.0F3A.[W0,W1] 55 /r       AVX512F
vrange[ps,pd]     v{k}{z}, v, v/m/b[32,64]{sae}, imm8      EVEX.66.0F3A.[W0,W1] 50 /r       AVX512DQ
vrange[ss,sd]     xmm{k}{z}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.66.0F3A.[W0,W1] 51 /r       AVX512DQ
vreduce[ps,pd]    v{k}{z}, v/m/b[32,64]{sae}, imm8         EVEX.66.0F3A.[W0,W1] 56 /r       AVX512DQ
vreduce[ss,sd]    xmm{k}{z}, xmm, xmm/m[32,64]{sae}, imm8  EVEX.66.0F3A.[W0,W1] 57 /r       AVX512DQ
vrcp14[ps,pd]     v{k}{z}, v/m/b[32,64]                    EVEX.66.0F38.[W0,W1] 4C /r       AVX512F
vrcp14[ss,sd]     xmm{k}{z}, xmm, xmm/m[32,64]             EVEX.66.0F38.[W0,W1] 4D /r       AVX512F
vrsqrt14[ps,pd]   v{k}{z}, v/m/b[32,64]                    EVEX.66.0F38.[W0,W1] 4E /r       AVX512F
vrsqrt14[ss,sd]   xmm{k}{z}, xmm, xmm/m[32,64]             EVEX.66.0F38.[W0,W1] 4F /r       AVX512F

# Conversions
vcvt[ps2udq,udq2ps]    v{k}{z}, v/m/b32{er}    EVEX.[NP,F2].0F.W0 [79,7A] /r  AVX512F
vcvttps2udq            v{k}{z}, v/m/b32{sae}   EVEX.0F.W0 78 /r               AVX512F
vcvtudq2pd             v{k}{z}, vh/m/b32       EVEX.F3.0F.W0 7A /r            AVX512F
vcvtpd2udq:xy          vh{k}{z}, v/m/b64{er}   EVEX.0F.W1 79 /r               AVX512F
vcvttpd2udq:xy         vh{k}{z}, v/m/b64{sae}  EVEX.0F.W1 78 /r               AVX512F
vcvtps2[,u]qq          v{k}{z}, vh/m/b32{er}   EVEX.66.0F.W0 [7B,79] /r       AVX512DQ
vcvttps2[,u]qq         v{k}{z}, vh/m/b32{sae}  EVEX.66.0F.W0 [7A,78] /r       AVX512DQ
vcvtpd2[,u]qq          v{k}{z}, v/m/b64{er}    EVEX.66.0F.W1 [7B,79] /r       AVX512DQ
vcvttpd2[,u]qq         v{k}{z}, v/m/b64{sae}   EVEX.66.0F.W1 [7A,78] /r       AVX512DQ
vcvt[,u]qq2pd          v{k}{z}, v/m/b64{er}    EVEX.F3.0F.W1 [E6,7A] /r       AVX512DQ
vcvt[,u]qq2ps:xy       vh{k}{z}, v/m/b64{er}   EVEX.[NP,F2].0F.W1 [5B,7A] /r  AVX512DQ
vcvt[ss,sd]2usi:(lq)   r, xmm/m[32,64]{er}     EVEX.[F3,F2].0F 79 /r          AVX512F
vcvtt[ss,sd]2usi:(lq)  r, xmm/m[32,64]{sae}    EVEX.[F3,F2].0F 78 /r          AVX512F
vcvtusi2ss:lq          xmm, xmm, r/m{er}       EVEX.F3.0F 7B /r               AVX512F quiet
vcvtusi2sd:lq          xmm, xmm, r/m           EVEX.F2.0F 7B /r               AVX512F quiet
vcvtusi2sd:q           xmm, xmm, r{er}         EVEX.F2.0F 7B /r               AVX512F

# bfloat16
vcvtne2ps2bf16    v{k}{z}, v, v/m/b32  EVEX.F2.0F38.W0 72 /r  AVX512_BF16
vcvtneps2bf16:xy  vh{k}{z}, v/m/b32    EVEX.F3.0F38.W0 72 /r  AVX512_BF16
vdpbf16ps         v{k}{z}, v, v/m/b32  EVEX.F3.0F38.W0 52 /r  AVX512_BF16

# Xeon Phi
vexp2[ps,pd]                                     v{k}{z}, v/m/b[32,64]{sae}         EVEX.512.66.0F38.[W0,W1] C8 /r     AVX512ER
vrcp28[ps,pd]                                    v{k}{z}, v/m/b[32,64]{sae}         EVEX.512.66.0F38.[W0,W1] CA /r     AVX512ER
vrcp28[ss,sd]                                    xmm{k}{z}, xmm, xmm/m[32,64]{sae}  EVEX.66.0F38.[W0,W1] CB /r         AVX512ER
vrsqrt28[ps,pd]                                  v{k}{z}, v/m/b[32,64]{sae}         EVEX.512.66.0F38.[W0,W1] CC /r     AVX512ER
vrsqrt28[ss,sd]                                  xmm{k}{z}, xmm, xmm/m[32,64]{sae}  EVEX.66.0F38.[W0,W1] CD /r         AVX512ER
v[gatherpf0,gatherpf1,scatterpf0,scatterpf1]dps  vsib:zmm{k}                        EVEX.512.66.0F38.W0 C6 /[1,2,5,6]  AVX512PF
v[gatherpf0,gatherpf1,scatterpf0,scatterpf1]dpd  vsib:ymm{k}                        EVEX.512.66.0F38.W1 C6 /[1,2,5,6]  AVX512PF
v[gatherpf0,gatherpf1,scatterpf0,scatterpf1]qps  vsib:zmm{k}                        EVEX.512.66.0F38.W0 C7 /[1,2,5,6]  AVX512PF
v[gatherpf0,gatherpf1,scatterpf0,scatterpf1]qpd  vsib:zmm{k}                        EVEX.512.66.0F38.W1 C7 /[1,2,5,6]  AVX512PF
v4f[,n]maddps                                    zmm{k}{z}, zmm, m128               EVEX.512.F2.0F38.W0 [9A,AA] /r     AVX512_4FMAPS group
v4f[,n]maddss                                    xmm{k}{z}, xmm, m128               EVEX.F2.0F38.W0 [9B,AB] /r         AVX512_4FMAPS group
`;
