/** AMD's XOP and FMA4. Their W bit says which source may be in memory. */
export const XOP_AND_FMA4 = `
# FMA4
vfm[addsub,subadd,add,sub]ps   v, v, v, v/m            VEX.66.0F3A.W1 [5C,5E,68,6C] /r /is4  FMA4
vfm[addsub,subadd,add,sub]ps   v, v, v/m, v            VEX.66.0F3A.W0 [5C,5E,68,6C] /r /is4  FMA4
vfm[addsub,subadd,add,sub]pd   v, v, v, v/m            VEX.66.0F3A.W1 [5D,5F,69,6D] /r /is4  FMA4
vfm[addsub,subadd,add,sub]pd   v, v, v/m, v            VEX.66.0F3A.W0 [5D,5F,69,6D] /r /is4  FMA4
vfnm[addps,addpd,subps,subpd]  v, v, v, v/m            VEX.66.0F3A.W1 [78,79,7C,7D] /r /is4  FMA4
vfnm[addps,addpd,subps,subpd]  v, v, v/m, v            VEX.66.0F3A.W0 [78,79,7C,7D] /r /is4  FMA4
vf[madd,msub,nmadd,nmsub]ss    xmm, xmm, xmm, xmm/m32  VEX.66.0F3A.W1 [6A,6E,7A,7E] /r /is4  FMA4
vf[madd,msub,nmadd,nmsub]ss    xmm, xmm, xmm/m32, xmm  VEX.66.0F3A.W0 [6A,6E,7A,7E] /r /is4  FMA4
vf[madd,msub,nmadd,nmsub]sd    xmm, xmm, xmm, xmm/m64  VEX.66.0F3A.W1 [6B,6F,7B,7F] /r /is4  FMA4
vf[madd,msub,nmadd,nmsub]sd    xmm, xmm, xmm/m64, xmm  VEX.66.0F3A.W0 [6B,6F,7B,7F] /r /is4  FMA4

# XOP
vfrcz[ps,pd]                       v, v/m                 XOP.MAP9 [80,81] /r                             XOP
vfrcz[ss,sd]                       xmm, xmm/m[32,64]      XOP.MAP9 [82,83] /r                             XOP
vpcmov                             v, v, v/m, v           XOP.MAP8.W0 A2 /r /is4                          XOP
vpcmov                             v, v, v, v/m           XOP.MAP8.W1 A2 /r /is4                          XOP
vpperm                             xmm, xmm, xmm/m, xmm   XOP.MAP8.W0 A3 /r /is4                          XOP
vpperm                             xmm, xmm, xmm, xmm/m   XOP.MAP8.W1 A3 /r /is4                          XOP
vpermil2[ps,pd]                    v, v, v/m, v, imm4     VEX.66.0F3A.W0 [48,49] /r /is4                  XOP
vpermil2[ps,pd]                    v, v, v, v/m, imm4     VEX.66.0F3A.W1 [48,49] /r /is4                  XOP
vpcom[b,w,d,q,ub,uw,ud,uq]         xmm, xmm, xmm/m, imm8  XOP.MAP8 [CC,CD,CE,CF,EC,ED,EE,EF] /r           XOP
vpcom<xpred>[b,w,d,q,ub,uw,ud,uq]  xmm, xmm, xmm/m        XOP.MAP8 [CC,CD,CE,CF,EC,ED,EE,EF] /r 00+xpred  XOP
vphadd[bw,bd,bq,wd,wq,dq]          xmm, xmm/m             XOP.MAP9 [C1,C2,C3,C6,C7,CB] /r                 XOP
vphaddu[bw,bd,bq,wd,wq,dq]         xmm, xmm/m             XOP.MAP9 [D1,D2,D3,D6,D7,DB] /r                 XOP
vphsub[bw,wd,dq]                   xmm, xmm/m             XOP.MAP9 [E1,E2,E3] /r                          XOP
vpmacs[ww,wd,dql,dd,dqh]           xmm, xmm, xmm/m, xmm   XOP.MAP8 [95,96,97,9E,9F] /r /is4               XOP
vpmacss[ww,wd,dql,dd,dqh]          xmm, xmm, xmm/m, xmm   XOP.MAP8 [85,86,87,8E,8F] /r /is4               XOP
vpmadcs[s,]wd                      xmm, xmm, xmm/m, xmm   XOP.MAP8 [A6,B6] /r /is4                        XOP
vprot[b,w,d,q]                     xmm, xmm/m, xmm        XOP.MAP9.W0 [90,91,92,93] /r                    XOP
vprot[b,w,d,q]                     xmm, xmm, xmm/m        XOP.MAP9.W1 [90,91,92,93] /r                    XOP
vprot[b,w,d,q]                     xmm, xmm/m, imm8       XOP.MAP8 [C0,C1,C2,C3] /r                       XOP
vpsh[lb,lw,ld,lq,ab,aw,ad,aq]      xmm, xmm/m, xmm        XOP.MAP9.W0 [94,95,96,97,98,99,9A,9B] /r        XOP
vpsh[lb,lw,ld,lq,ab,aw,ad,aq]      xmm, xmm, xmm/m        XOP.MAP9.W1 [94,95,96,97,98,99,9A,9B] /r        XOP
`;
