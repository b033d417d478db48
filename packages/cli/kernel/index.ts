/**
 * The kernel: the engine's tables, and the loops that run over all their rows. It is AssemblyScript, which
 * `tools/kernel.mjs` compiles to WebAssembly. These are the functions that `src/assembler/` calls.
 */
export { keep, keptStart, room, scratch, used } from "./heap";
export { start } from "./start";

export { addRule, closeProcedure, newPointer, openProcedure } from "./program/frames";
export { addLine, dropLines, settleViews, takesLines, viewOf } from "./program/lines";
export { findName } from "./program/names";
export { backwardLabel, claimNumeric, forwardLabel } from "./program/numeric-labels";
export { advance, enter, flush, isWrittenOut, offset, reserve, skip, switchTo, takeBack } from "./program/output";
export { addFixup, addFixupHere, addListed, mark, noteInstructionEnd, place } from "./program/output";
export { align, close, closeWithAlignment, closeWithBranch, closeWithSlack } from "./program/output";
export { addPart, addSection, bindSectionNames, firstSectionNamed, nextSectionWith } from "./program/sections";
export { sectionNamed } from "./program/sections";
export { lineStateRow, stateRow } from "./program/state";
export {
  areFixedApart,
  claim,
  isExported,
  isFree,
  isIndirect,
  isLocal,
  mayNeedPlt,
  shareSection,
} from "./program/symbols";
export { copyDetails, detailed, enlist, inherit, intern, markSymbol, newQuantity, newSymbol } from "./program/symbols";
export { supersede } from "./program/symbols";

export { writeContents } from "./layout/contents";
export { firstOversized, layOut } from "./layout/relax";
export { largestSize } from "./layout/tails";

export { listRelocations, listSignature, listSymbol, listSymbols, startColumns } from "./object/columns";
export { nextFunction, nextUnsettled } from "./object/columns";
export { shareCies, writeFrames } from "./object/frames";
export { goesBySection, plainTypesRow, relocatePlain } from "./object/relocate";

export { isAscii } from "./statements/characters";
export { rehearse, run } from "./statements/run";
export { scanRow } from "./statements/scanner";
