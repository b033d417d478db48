/** The integer instructions of AVX-512 that have no VEX twin. */
export const AVX512_INTEGER = `
# Moves
vmovdq[a32,a64,u32,u64]  v{k}{z}, v/m       EVEX.[66,66,F3,F3].0F.[W0,W1,W0,W1] 6F /r    AVX512F
vmovdq[a32,a64,u32,u64]  v/m{k}{z}, v       EVEX.[66,66,F3,F3].0F.[W0,W1,W0,W1] 7F /r    AVX512F
vmovdqu[8,16]            v{k}{z}, v/m       EVEX.F2.0F.[W0,W1] 6F /r                     AVX512BW
vmovdqu[8,16]            v/m{k}{z}, v       EVEX.F2.0F.[W0,W1] 7F /r                     AVX512BW
vpbroadcast[b,w]         v{k}{z}, r32       EVEX.66.0F38.W0 [7A,7B] /r                   AVX512BW
vpbroadcast[d,q]         v{k}{z}, r[32,64]  EVEX.66.0F38.[W0,W1] 7C /r                   AVX512F
vpbroadcastm[w2d,b2q]    v, k               EVEX.F3.0F38.[W0,W1] [3A,2A] /r              AVX512CD
vpmovm2[b,w,d,q]         v, k               EVEX.F3.0F38.[W0,W1,W0,W1] [28,28,38,38] /r  AVX512[BW,BW,DQ,DQ]
vpmov[b,w,d,q]2m         k, v               EVEX.F3.0F38.[W0,W1,W0,W1] [29,29,39,39] /r  AVX512[BW,BW,DQ,DQ]
vpmov[us,s,]wb           vh/m{k}{z}, v      EVEX.F3.0F38.W0 [10,20,30] /r                AVX512BW
vpmov[us,s,]db           vq/m{k}{z}, v      EVEX.F3.0F38.W0 [11,21,31] /r                AVX512F
vpmov[us,s,]qb           vo/m{k}{z}, v      EVEX.F3.0F38.W0 [12,22,32] /r                AVX512F
vpmov[us,s,]dw           vh/m{k}{z}, v      EVEX.F3.0F38.W0 [13,23,33] /r                AVX512F
vpmov[us,s,]qw           vq/m{k}{z}, v      EVEX.F3.0F38.W0 [14,24,34] /r                AVX512F
vpmov[us,s,]qd           vh/m{k}{z}, v      EVEX.F3.0F38.W0 [15,25,35] /r                AVX512F
vpcompress[b,w]          v/m{k}{z}, v       EVEX.66.0F38.[W0,W1] 63 /r disp8*[1,2]       AVX512_VBMI2
vpcompress[d,q]          v/m{k}{z}, v       EVEX.66.0F38.[W0,W1] 8B /r disp8*[4,8]       AVX512F
vpexpand[b,w]            v{k}{z}, v/m       EVEX.66.0F38.[W0,W1] 62 /r disp8*[1,2]       AVX512_VBMI2
vpexpand[d,q]            v{k}{z}, v/m       EVEX.66.0F38.[W0,W1] 89 /r disp8*[4,8]       AVX512F
vpgatherd[d,q]           v{k}, vsib:[v,vh]  EVEX.66.0F38.[W0,W1] 90 /r                   AVX512F
vpgatherq[d,q]           [vh,v]{k}, vsib:v  EVEX.66.0F38.[W0,W1] 91 /r                   AVX512F
vpscatterd[d,q]          vsib:[v,vh]{k}, v  EVEX.66.0F38.[W0,W1] A0 /r                   AVX512F
vpscatterq[d,q]          vsib:v{k}, [vh,v]  EVEX.66.0F38.[W0,W1] A1 /r                   AVX512F

# Shuffles and blends
valign[d,q]     v{k}{z}, v, v/m/b[32,64], imm8  EVEX.66.0F3A.[W0,W1] 03 /r     AVX512F
vpblendm[b,w]   v{k}{z}, v, v/m                 EVEX.66.0F38.[W0,W1] 66 /r     AVX512BW
vpblendm[d,q]   v{k}{z}, v, v/m/b[32,64]        EVEX.66.0F38.[W0,W1] 64 /r     AVX512F
vperm[,i2,t2]b  v{k}{z}, v, v/m                 EVEX.66.0F38.W0 [8D,75,7D] /r  AVX512_VBMI
vperm[,i2,t2]w  v{k}{z}, v, v/m                 EVEX.66.0F38.W1 [8D,75,7D] /r  AVX512BW
vperm[i2,t2]d   v{k}{z}, v, v/m/b32             EVEX.66.0F38.W0 [76,7E] /r     AVX512F
vperm[i2,t2]q   v{k}{z}, v, v/m/b64             EVEX.66.0F38.W1 [76,7E] /r     AVX512F
vpermq          v{k}{z}, v, v/m/b64             EVEX.256+.66.0F38.W1 36 /r     AVX512F
vpmultishiftqb  v{k}{z}, v, v/m/b64             EVEX.66.0F38.W1 83 /r          AVX512_VBMI
vpshufbitqmb    k{k}, v, v/m                    EVEX.66.0F38.W0 8F /r          AVX512_BITALG

# Arithmetic
vpabsq                       v{k}{z}, v/m/b64       EVEX.66.0F38.W1 1F /r             AVX512F
vpm[axs,axu,ins,inu]q        v{k}{z}, v, v/m/b64    EVEX.66.0F38.W1 [3D,3F,39,3B] /r  AVX512F
vpmullq                      v{k}{z}, v, v/m/b64    EVEX.66.0F38.W1 40 /r             AVX512DQ
vpmadd52[l,h]uq              v{k}{z}, v, v/m/b64    EVEX.66.0F38.W1 [B4,B5] /r        AVX512_IFMA
vpdp[busd,busds,wssd,wssds]  v{k}{z}, v, v/m/b32    EVEX.66.0F38.W0 [50,51,52,53] /r  AVX512_VNNI
vp4dpwssd[,s]                zmm{k}{z}, zmm, m128   EVEX.512.F2.0F38.W0 [52,53] /r    AVX512_4VNNIW group
vdbpsadbw                    v{k}{z}, v, v/m, imm8  EVEX.66.0F3A.W0 42 /r             AVX512BW

# Shifts and rotations
vps[ll,rl,ra]w   v{k}{z}, v/m, imm8              EVEX.66.0F 71 /[6,2,4]             AVX512BW
vps[ll,rl,ra]d   v{k}{z}, v/m/b32, imm8          EVEX.66.0F.W0 72 /[6,2,4]          AVX512F
vps[ll,rl,ra]q   v{k}{z}, v/m/b64, imm8          EVEX.66.0F.W1 [73,73,72] /[6,2,4]  AVX512F
vps[ll,rl]dq     v, v/m, imm8                    EVEX.66.0F 73 /[7,3]               AVX512BW
vpsraq           v{k}{z}, v, xmm/m128            EVEX.66.0F.W1 E2 /r                AVX512F
vps[ll,rl,ra]vw  v{k}{z}, v, v/m                 EVEX.66.0F38.W1 [12,10,11] /r      AVX512BW
vpsravq          v{k}{z}, v, v/m/b64             EVEX.66.0F38.W1 46 /r              AVX512F
vprol[d,q]       v{k}{z}, v/m/b[32,64], imm8     EVEX.66.0F.[W0,W1] 72 /1           AVX512F
vpror[d,q]       v{k}{z}, v/m/b[32,64], imm8     EVEX.66.0F.[W0,W1] 72 /0           AVX512F
vprolv[d,q]      v{k}{z}, v, v/m/b[32,64]        EVEX.66.0F38.[W0,W1] 15 /r         AVX512F
vprorv[d,q]      v{k}{z}, v, v/m/b[32,64]        EVEX.66.0F38.[W0,W1] 14 /r         AVX512F
vpsh[l,r]dw      v{k}{z}, v, v/m, imm8           EVEX.66.0F3A.W1 [70,72] /r         AVX512_VBMI2
vpshld[d,q]      v{k}{z}, v, v/m/b[32,64], imm8  EVEX.66.0F3A.[W0,W1] 71 /r         AVX512_VBMI2
vpshrd[d,q]      v{k}{z}, v, v/m/b[32,64], imm8  EVEX.66.0F3A.[W0,W1] 73 /r         AVX512_VBMI2
vpsh[l,r]dvw     v{k}{z}, v, v/m                 EVEX.66.0F38.W1 [70,72] /r         AVX512_VBMI2
vpshldv[d,q]     v{k}{z}, v, v/m/b[32,64]        EVEX.66.0F38.[W0,W1] 71 /r         AVX512_VBMI2
vpshrdv[d,q]     v{k}{z}, v, v/m/b[32,64]        EVEX.66.0F38.[W0,W1] 73 /r         AVX512_VBMI2

# Logic and counting
vp[and,andn,or,xor]d  v{k}{z}, v, v/m/b32             EVEX.66.0F.W0 [DB,DF,EB,EF] /r  AVX512F
vp[and,andn,or,xor]q  v{k}{z}, v, v/m/b64             EVEX.66.0F.W1 [DB,DF,EB,EF] /r  AVX512F
vpternlog[d,q]        v{k}{z}, v, v/m/b[32,64], imm8  EVEX.66.0F3A.[W0,W1] 25 /r      AVX512F
vpconflict[d,q]       v{k}{z}, v/m/b[32,64]           EVEX.66.0F38.[W0,W1] C4 /r      AVX512CD
vplzcnt[d,q]          v{k}{z}, v/m/b[32,64]           EVEX.66.0F38.[W0,W1] 44 /r      AVX512CD
vpopcnt[b,w]          v{k}{z}, v/m                    EVEX.66.0F38.[W0,W1] 54 /r      AVX512_BITALG
vpopcnt[d,q]          v{k}{z}, v/m/b[32,64]           EVEX.66.0F38.[W0,W1] 55 /r      AVX512_VPOPCNTDQ

# Comparisons into a mask
vpcmp[eqb,eqw,gtb,gtw]   k{k}, v, v/m                       EVEX.66.0F [74,75,64,65] /r                           AVX512BW
vpcmp[eq,gt]d            k{k}, v, v/m/b32                   EVEX.66.0F.W0 [76,66] /r                              AVX512F
vpcmp[eq,gt]q            k{k}, v, v/m/b64                   EVEX.66.0F38.W1 [29,37] /r                            AVX512F
vpcmp[b,w,ub,uw]         k{k}, v, v/m, imm8                 EVEX.66.0F3A.[W0,W1,W0,W1] [3F,3F,3E,3E] /r           AVX512BW
vpcmp[d,q,ud,uq]         k{k}, v, v/m/b[32,64,32,64], imm8  EVEX.66.0F3A.[W0,W1,W0,W1] [1F,1F,1E,1E] /r           AVX512F
vpcmp<ipred>[b,w,ub,uw]  k{k}, v, v/m                       EVEX.66.0F3A.[W0,W1,W0,W1] [3F,3F,3E,3E] /r 00+ipred  AVX512BW
vpcmp<ipred>[d,q,ud,uq]  k{k}, v, v/m/b[32,64,32,64]        EVEX.66.0F3A.[W0,W1,W0,W1] [1F,1F,1E,1E] /r 00+ipred  AVX512F
vptestm[b,w]             k{k}, v, v/m                       EVEX.66.0F38.[W0,W1] 26 /r                            AVX512BW
vptestm[d,q]             k{k}, v, v/m/b[32,64]              EVEX.66.0F38.[W0,W1] 27 /r                            AVX512F
vptestnm[b,w]            k{k}, v, v/m                       EVEX.F3.0F38.[W0,W1] 26 /r                            AVX512BW
vptestnm[d,q]            k{k}, v, v/m/b[32,64]              EVEX.F3.0F38.[W0,W1] 27 /r                            AVX512F
vp2intersect[d,q]        k, v, v/m/b[32,64]                 EVEX.F2.0F38.[W0,W1] 68 /r                            AVX512_VP2INTERSECT
`;
