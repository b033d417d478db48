/** AMX: matrices in tile registers. */
export const AMX = `
ldtilecfg           m512           VEX.0F38.W0 49 /0                  AMX_TILE only64
sttilecfg           m512           VEX.66.0F38.W0 49 /0               AMX_TILE only64
tilerelease         -              VEX.0F38.W0 49 C0                  AMX_TILE only64
tilezero            tmm            VEX.F2.0F38.W0 49 /r               AMX_TILE only64
tileloadd[,t1]      tmm, sibmem    VEX.[F2,66].0F38.W0 4B /r          AMX_TILE only64
tilestored          sibmem, tmm    VEX.F3.0F38.W0 4B /r               AMX_TILE only64
tdpb[ss,su,us,uu]d  tmm, tmm, tmm  VEX.[F2,F3,66,NP].0F38.W0 5E /rmv  AMX_INT8 only64 distinct
tdp[bf,fp]16ps      tmm, tmm, tmm  VEX.[F3,F2].0F38.W0 5C /rmv        AMX_[BF16,FP16] only64 distinct
`;
