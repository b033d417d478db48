/** Turns a row into its forms: one for each encoding, operand size and vector length. */
import * as is from "../operand-classes.js";
import { parseEncodings, type Encoding } from "./encoding-notation.js";
import * as trait from "./form.js";
import { EVEX, Form, LEGACY, type Field, type Mode } from "./form.js";
import { operandType, type OperandType } from "./operand-notation.js";
import type { Row } from "./rows.js";

export const SUFFIX_SIZES: ReadonlyMap<string, number> = new Map(Object.entries({ b: 1, w: 2, l: 4, q: 8 }));
const SUFFIX_LENGTHS = new Map(Object.entries({ x: 16, y: 32, z: 64 }));

const TRAIT_NOTES = new Map(
  Object.entries({
    lock: trait.LOCKABLE,
    locked: trait.LOCKABLE | trait.ALWAYS_LOCKED,
    rep: trait.REPEATABLE,
    bnd: trait.TAKES_BND,
    notrack: trait.TAKES_NOTRACK,
    xrelease: trait.TAKES_XRELEASE,
    relax: trait.RELAXABLE,
    "if-shorter": trait.OFFSET_IF_SHORTER,
    lea: trait.COMPUTES_ADDRESS,
    far: trait.FAR_BRANCH,
    "no-scale": trait.IGNORES_SCALE,
    "size-prefix": trait.SIZE_PREFIX,
    "on-request": trait.VEX_ON_REQUEST,
    distinct: trait.DISTINCT_REGISTERS,
    "distinct-dest": trait.DISTINCT_DESTINATION,
    group: trait.REGISTER_GROUP,
    pops: trait.IMPLIED_POP,
    translated: trait.TRANSLATED,
    "no-addr16": trait.NO_16_BIT_ADDRESS,
    rip: trait.WANTS_RIP,
    "not-nop": trait.NOT_EAX_TWICE,
  }),
);
/** Notes that only matter while the forms are made. */
const SHAPING_NOTES = "no64 only64 d64 norex nosize osize addr stack quiet default unreversed".split(" ");

/** A row with its columns read. */
interface Plan {
  readonly mode: Mode;
  readonly operands: readonly string[];
  readonly notes: readonly string[];
  readonly traits: number;
  /** The row's suffix letters, whether or not they may be written. */
  readonly letters: string;
  readonly writable: boolean;
  /** The suffix that was written, or "". */
  readonly suffix: string;
}

/** Appends the forms that the row has in that mode, when its name is written with that suffix (or ""). */
export function addForms(forms: Form[], row: Row, suffix: string, mode: Mode): void {
  const writable = row.suffixes[0] !== "(";
  if (suffix !== "" && !(writable && row.suffixes.includes(suffix))) return;
  const notes: string[] = [];
  const features: string[] = [];
  let traits = 0;
  for (const note of row.notes === "" ? [] : row.notes.split(/,? /)) {
    if (/^[A-Z0-9]/.test(note)) features.push(note);
    else if (TRAIT_NOTES.has(note)) traits |= TRAIT_NOTES.get(note)!;
    else if (SHAPING_NOTES.includes(note)) notes.push(note);
    else throw new Error(`"${note}" is neither a feature in upper case nor a known note`);
  }
  if (notes.includes(mode.bits === 64 ? "no64" : "only64")) return;
  if (!/^([bwlqsxyz]*|\([bwlq]+\))$/.test(row.suffixes)) throw new Error(`":${row.suffixes}" is not a set of suffixes`);
  const operands = row.operands === "" ? [] : row.operands.split(/, ?/);
  const letters = writable ? row.suffixes : row.suffixes.slice(1, -1);
  const plan: Plan = { mode, operands, notes, traits, letters, writable, suffix };
  const encodings = parseEncodings(row.encoding);
  for (let i = 0; i < encodings.length; i++) {
    addEncoding(forms, plan, encodings[i], encodings.length > 1 ? features.slice(i, i + 1) : features);
  }
}

function addEncoding(forms: Form[], plan: Plan, encoding: Encoding, features: readonly string[]): void {
  const sizes = sizesOf(plan);
  const written = SUFFIX_SIZES.get(plan.suffix);
  const scalable = encoding.scheme !== LEGACY && plan.operands.some((text) => /^v(?!sib:.mm)/.test(text));
  for (const vector of lengthsOf(encoding, scalable)) {
    if ((SUFFIX_LENGTHS.get(plan.suffix) ?? vector) !== vector) continue;
    const needed = features.flatMap((text) => featuresAt(text, vector));
    if (encoding.scheme === EVEX && vector < 64 && (scalable || vector === 32)) needed.push("AVX512VL");
    for (const size of sizes) {
      if (written !== undefined && size !== written) continue;
      for (const rounds of roundingChoices(plan, encoding, vector, scalable)) {
        const form = new Form();
        form.features = needed;
        setEncoding(form, encoding, vector, size);
        setSize(form, plan, encoding, size);
        const types = setOperands(form, plan, encoding, vector, rounds);
        if (plan.suffix === "") setSizing(form, plan, types, sizes);
        forms.push(form);
      }
    }
  }
}

/** `AVX/AVX2` is by vector length, and `GFNI+AVX` needs both. */
function featuresAt(text: string, vector: number): string[] {
  const byLength = text.split("/");
  return byLength[Math.min(vector >> 5, byLength.length - 1)].split("+");
}

function lengthsOf(encoding: Encoding, scalable: boolean): readonly number[] {
  if (encoding.scheme === LEGACY) return [0];
  const all = encoding.scheme === EVEX ? [16, 32, 64] : [16, 32];
  return encoding.lengths.length > 0
    ? all.filter((length) => encoding.lengths.includes(length))
    : scalable
      ? all
      : [16];
}

/** The rounding mode takes the place of the vector length, which is then the longest. */
function roundingChoices(plan: Plan, encoding: Encoding, vector: number, scalable: boolean): readonly boolean[] {
  const rounds = encoding.scheme === EVEX && (vector === 64 || !scalable) && /\{(er|sae)/.test(plan.operands.join());
  return rounds ? [false, true] : [false];
}

/** The operand sizes that the row has in this mode, the default first; [0] for a row without sizes. */
function sizesOf({ letters, mode, notes }: Plan): number[] {
  if (!/[bwlq]/.test(letters)) return [0];
  const wide = mode.bits === 64;
  const address = notes.includes("addr");
  const defaults64 = wide && notes.includes("d64");
  const usual =
    defaults64 || (wide && address) ? 8 : mode.bits > 16 || (mode.code16gcc && notes.includes("stack")) ? 4 : 2;
  const sizes: number[] = [];
  for (const letter of letters) {
    const size = SUFFIX_SIZES.get(letter)!;
    if (size === 8 ? !wide : size === 4 ? defaults64 : size === 2 && wide && address) continue;
    if (size === usual) sizes.unshift(size);
    else sizes.push(size);
  }
  return sizes;
}

function setEncoding(form: Form, encoding: Encoding, vector: number, size: number): void {
  form.scheme = encoding.scheme;
  form.prefix = encoding.prefix;
  form.w = encoding.w;
  form.map = encoding.map;
  form.length = vector >> 5;
  form.opcode = encoding.opcode + (encoding.hasWidthBit && size > 1 ? 1 : 0);
  form.opcodeLength = encoding.opcodeLength;
  form.trailer = encoding.trailer;
  form.hasModRm = encoding.modRm !== "";
  form.digit = Number(encoding.modRm) || 0;
  if (encoding.waits) form.traits |= trait.WAITS;
  if (encoding.scheme !== LEGACY) form.refuses &= encoding.scheme === EVEX ? ~is.NEEDS_EVEX : ~is.NEEDS_VEX;
}

function setSize(form: Form, { notes, letters, mode, writable }: Plan, encoding: Encoding, size: number): void {
  form.size = size;
  if (writable) form.suffix = size > 0 ? " bw l   q"[size] : letters === "s" ? "s" : "xyz"[form.length];
  if (!letters.includes(form.suffix)) form.suffix = "";
  const address = notes.includes("addr");
  form.addressSize = address ? size : encoding.addressSize;
  if (form.addressSize > 0) form.traits |= trait.SETS_ADDRESS_SIZE;
  const sizes = !address && !notes.includes("nosize");
  // An instruction that has no 16-bit form is 32 bits wide even in 16-bit mode.
  const switches = sizes && (letters.includes("w") || notes.includes("osize"));
  form.sizePrefix = (encoding.operandSize || (switches ? size : 0)) === (mode.bits === 16 ? 4 : 2);
  if (sizes && size === 8 && !notes.includes("d64") && !notes.includes("norex")) form.w = 1;
}

/** How a mnemonic without a suffix comes by its size. */
function setSizing(form: Form, { notes, writable, mode }: Plan, types: readonly OperandType[], sizes: number[]): void {
  const guesses = notes.includes("default");
  if (sizes.length < 2 && !guesses) return;
  const sized = types.filter((type) => type.sized);
  if (sized.some((type) => !(type.classes & is.MEMORY))) return;
  form.sizing = sized.length > 0 ? trait.SIZE_FROM_REGISTER_IF_ANY : trait.SIZE_BY_DEFAULT;
  form.defaultSize = sizes[0];
  // A far return in 64-bit mode is 32 bits wide by default, which is seldom what is meant.
  const quiet = notes.includes("quiet") || (notes.includes("stack") && !(mode.bits === 64 && sizes.length > 2));
  form.warnsOfDefault = guesses || (writable && !quiet);
}

function setOperands(form: Form, plan: Plan, encoding: Encoding, vector: number, rounds: boolean): OperandType[] {
  const types = plan.operands.map((text) => operandType(text, form.size, vector));
  // The operand's place in AT&T order, by its place in the row.
  const places = types.map((_, i) => (plan.notes.includes("unreversed") ? i : types.length - 1 - i));
  const texts: string[] = [];
  const takes = [is.ABSENT, is.ABSENT, is.ABSENT, is.ABSENT, is.ABSENT];
  const fixed = [-1, -1, -1, -1, -1];
  let allows = 0;
  for (const type of types) allows |= type.allows;
  if (rounds) {
    // It is written after an immediate or a general register that comes first.
    const place = types.at(-1)!.classes & (is.IMMEDIATE | is.GENERAL) ? 1 : 0;
    for (let i = 0; i < places.length; i++) if (places[i] >= place) places[i]++;
    takes[place] = is.ROUNDING;
    texts[place] = allows & is.NEEDS_ROUNDING ? "{er}" : "{sae}";
  }
  form.refuses &= ~(form.scheme === EVEX ? allows : allows & is.NEEDS_INDIRECT);
  form.traits |= plan.traits;
  for (let i = 0; i < types.length; i++) {
    takes[places[i]] = rounds ? types[i].classes & ~is.MEMORY : types[i].classes;
    texts[places[i]] = plan.operands[i];
    fixed[places[i]] = types[i].fixed;
    form.traits |= types[i].traits;
    setOperand(form, types[i], places[i], plan.mode);
  }
  if (takes.length > is.MAX_OPERANDS) throw new Error(`an instruction has at most ${is.MAX_OPERANDS} operands`);
  form.takes0 = takes[0];
  form.takes1 = takes[1];
  form.takes2 = takes[2];
  form.takes3 = takes[3];
  form.takes4 = takes[4];
  form.fixed = fixed;
  form.operands = texts;
  if (encoding.displacementScale > 0 && form.scheme === EVEX) form.displacementScale = encoding.displacementScale;
  setImmediateClasses(form, types, places);
  setRegisterFields(form, encoding, types, places);
  return types;
}

function setOperand(form: Form, type: OperandType, operand: number, mode: Mode): void {
  if (type.traits & trait.BRANCH) {
    form.branchSize = (type.fieldSize || (mode.bits === 16 ? 2 : 4)) as 1 | 2 | 4;
  } else if (type.classes === is.ABSOLUTE) {
    form.hasOffset = true;
  } else if (type.fieldSize > 0) {
    const size = type.fieldSize as Field["size"];
    const extendsTo = type.fits === is.IMM8S || type.fits === is.IMM32S ? form.size || 8 : size;
    form.immediates = [...form.immediates, { operand, size, extendsTo }];
  } else if (type.pointer >= 0) {
    form.strings = [...form.strings, { operand, register: type.pointer }];
  } else if (form.scheme === EVEX && type.classes & is.ANY_MEMORY) {
    form.displacementScale = type.traits & trait.GATHER ? 4 << form.w : type.memorySize;
    form.broadcastSize = type.broadcastSize;
    if (type.broadcastSize > 0) form.broadcastCount = type.memorySize / type.broadcastSize;
  }
}

function setImmediateClasses(form: Form, types: readonly OperandType[], places: readonly number[]): void {
  const fits: number[] = [];
  for (let i = 0; i < types.length; i++) if (types[i].fits !== 0) fits[places[i]] = types[i].fits;
  const inOrder = fits.filter(Boolean);
  if (inOrder.length > 2) throw new Error("an instruction has at most two immediates");
  if (inOrder.length > 0) form.takesImmediate = inOrder[0];
  if (inOrder.length > 1) form.takesSecondImmediate = inOrder[1];
}

/** Hands out ModRM.rm, ModRM.reg, VEX.vvvv and the top of the immediate, in the order that Intel's manual mostly has. */
function setRegisterFields(form: Form, encoding: Encoding, types: readonly OperandType[], places: number[]): void {
  const waiting = places.filter((_, i) => types[i].encoded);
  const memory = places[types.findIndex((type) => type.encoded && type.classes & is.ANY_MEMORY)];
  const { modRm } = encoding;
  const take = (at: number): number => {
    if (at < 0 || at >= waiting.length) throw new Error("the encoding has a place for an operand that the row lacks");
    return waiting.splice(at, 1)[0];
  };
  if (encoding.hasRegisterInOpcode) form.inOpcode = take(0);
  if (modRm === "" && memory !== undefined) throw new Error("a memory operand needs /r or /0 to /7");
  if (modRm === "rr") {
    form.reg = form.rm = take(0);
  } else if (modRm === "r" && waiting.length === 1 && memory === undefined) {
    form.reg = take(0);
  } else if (modRm !== "") {
    const usual = memory === undefined ? waiting.length - 1 : waiting.indexOf(memory);
    form.rm = take(modRm.length > 1 ? modRm.indexOf("m") : usual);
    if (modRm.includes("r")) form.reg = take(modRm === "mvr" ? 1 : 0);
  }
  if (form.scheme !== LEGACY && waiting.length > 0) form.vvvv = take(0);
  if (form.scheme !== LEGACY && waiting.length > 0) form.inImmediate = take(0);
  if (waiting.length > 0) throw new Error("the encoding has no place for one of the register operands");
}
