/** Reads the encoding column of a row, such as `F3 0F B8 /r` or `VEX|EVEX.66.0F38.W1 98 /r`. */
import { EVEX, LEGACY, VEX, XOP } from "./form.js";

export interface Encoding {
  scheme: number;
  waits: boolean;
  prefix: number;
  w: number;
  map: number;
  /** The vector lengths in bytes; empty where the row leaves them to its operands. */
  lengths: number[];
  /** An operand or address size that the instruction always has, in bytes. */
  operandSize: number;
  addressSize: number;
  opcode: number;
  opcodeLength: number;
  /** `+w`: the opcode is that of the byte operation, and the next one that of the other sizes. */
  hasWidthBit: boolean;
  hasRegisterInOpcode: boolean;
  /** "" without ModRM; else what follows the slash. */
  modRm: string;
  trailer: number;
  displacementScale: number;
}

const SCHEMES = new Map(Object.entries({ VEX, XOP, EVEX }));
const MAPS = new Map(Object.entries({ "0F": 1, "0F38": 2, "0F3A": 3, MAP5: 5, MAP6: 6, MAP8: 8, MAP9: 9, MAPA: 10 }));
const PREFIXES = new Map(Object.entries({ NP: 0, 66: 0x66, F2: 0xf2, F3: 0xf3 }));
const LENGTHS = new Map(
  Object.entries({ 128: [16], 256: [32], 512: [64], "256+": [32, 64], L0: [16], L1: [32], LIG: [16] }),
);
const OPCODE_BYTE = /^([0-9A-F]{2})(?:\+(\w+))?$/;
/** The operands say which immediates follow, but a row may repeat it as Intel's manual does. */
const FIELD_NOTES = /^(i[bwdo]|c[bwd]|\/is4)$/;

/** One encoding, or two for `VEX|EVEX`. */
export function parseEncodings(text: string): Encoding[] {
  const words = text.split(" ");
  if (!words[0].includes("EX.") && !words[0].startsWith("XOP.")) return [parseLegacy(words)];
  if (words[0].startsWith("REX.")) return [parseLegacy(words)];
  const [schemes, ...fields] = words[0].split(".");
  return schemes.split("|").map((name, place, names) => {
    const scheme = SCHEMES.get(name);
    if (scheme === undefined) throw new Error(`"${name}" is not VEX, XOP or EVEX`);
    const encoding = blank(scheme);
    for (const field of fields) addVectorField(encoding, field, place, names.length > 1);
    if (encoding.map === 0) throw new Error(`"${words[0]}" names no opcode map, such as 0F38`);
    return addOpcode(encoding, words, 1);
  });
}

function blank(scheme: number): Encoding {
  return {
    scheme,
    waits: false,
    prefix: 0,
    w: 0,
    map: 0,
    lengths: [],
    operandSize: 0,
    addressSize: 0,
    opcode: 0,
    opcodeLength: 0,
    hasWidthBit: false,
    hasRegisterInOpcode: false,
    modRm: "",
    trailer: -1,
    displacementScale: 0,
  };
}

function addVectorField(encoding: Encoding, field: string, place: number, shared: boolean): void {
  if (PREFIXES.has(field)) encoding.prefix = PREFIXES.get(field)!;
  else if (MAPS.has(field)) encoding.map = MAPS.get(field)!;
  else if (LENGTHS.has(field)) encoding.lengths = LENGTHS.get(field)!;
  else if (/^W[01]\|W[01]$/.test(field)) encoding.w = Number(field.split("|")[place][1]);
  // Most VEX instructions ignore the W that their EVEX twins need.
  else if (field === "W1") encoding.w = shared && encoding.scheme === VEX ? 0 : 1;
  else if (field !== "W0" && field !== "WIG") throw new Error(`"${field}" is not a prefix, map, length or W`);
}

function parseLegacy(words: readonly string[]): Encoding {
  const encoding = blank(LEGACY);
  let at = 0;
  for (; at < words.length - 1; at++) {
    const word = words[at];
    if (PREFIXES.has(word) && words[at + 1][0] !== "/") encoding.prefix = PREFIXES.get(word)!;
    else if (word === "9B") encoding.waits = true;
    else if (word === "REX.W") encoding.w = 1;
    else if (word === "o16" || word === "o32") encoding.operandSize = Number(word.slice(1)) / 8;
    else if (word === "a16" || word === "a32" || word === "a64") encoding.addressSize = Number(word.slice(1)) / 8;
    else break;
  }
  return addOpcode(encoding, words, at);
}

function addOpcode(encoding: Encoding, words: readonly string[], from: number): Encoding {
  for (let at = from; at < words.length; at++) {
    const word = words[at];
    const byte = OPCODE_BYTE.exec(word);
    if (byte !== null) addByte(encoding, parseInt(byte[1], 16), byte[2]);
    else if (/^\/([0-7r]|rr|mr|mvr|rmv)$/.test(word)) encoding.modRm = word.slice(1);
    else if (/^disp8\*\d+$/.test(word)) encoding.displacementScale = Number(word.slice(6));
    else if (!FIELD_NOTES.test(word)) throw new Error(`"${word}" is not part of an encoding`);
  }
  if (encoding.opcodeLength === 0 || encoding.opcodeLength > 4) throw new Error("an opcode has one to four bytes");
  return encoding;
}

function addByte(encoding: Encoding, byte: number, addend: string | undefined): void {
  if (addend === "w") encoding.hasWidthBit = true;
  else if (addend === "r" || addend === "i") encoding.hasRegisterInOpcode = true;
  else if (addend !== undefined) byte += Number(addend);
  if (!(byte <= 0xff)) throw new Error(`"+${addend}" is not +r, +i, +w or the family in the row's name`);
  if (encoding.modRm !== "") {
    encoding.trailer = byte;
  } else {
    encoding.opcode = (encoding.opcode << 8) | byte;
    encoding.opcodeLength++;
  }
}
