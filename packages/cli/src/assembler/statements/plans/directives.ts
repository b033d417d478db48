/** The directives that can have plans, and what the plan of each is. All have just been carried out without a remark. */
import type { Argument } from "@tsas/syntax";
import { asExpression, type Arguments } from "../../directives/arguments.js";
import { DATA_DIRECTIVES } from "../../directives/data.js";
import { FRAME_DIRECTIVES, LARGEST_OFFSET, registerOf, RULES } from "../../directives/frames.js";
import { LINE_DIRECTIVES, LOC_FLAGS, UINT32, viewOf } from "../../directives/lines.js";
import { PADDING_DIRECTIVES, SOLARIS_ALIGNMENTS } from "../../directives/padding.js";
import { requestOf, SECTION_DIRECTIVES } from "../../directives/sections.js";
import { SOLARIS_DIRECTIVES } from "../../directives/solaris.js";
import { MARKS, SYMBOL_DIRECTIVES, typeMark, type Mark } from "../../directives/symbols.js";
import type { Needs } from "../../directives/tools.js";
import type { DirectiveDefinition } from "../../extension.js";
import {
  A_NUMBER,
  AN_ADDRESS,
  CODE_FILL,
  DO_ALIAS,
  DO_ALIGN,
  DO_END_PROCEDURE,
  DO_ESCAPE,
  DO_INTEGERS,
  DO_LEB128,
  DO_LOC,
  DO_MARK,
  DO_POINTER,
  DO_RULE,
  DO_SECTION,
  DO_SIZE,
  DO_START_PROCEDURE,
  DO_STRINGS,
  DO_ZEROS,
  LocPlanRow,
  PlanRow,
  SectionPlanRow,
  type ValueRow,
} from "../../kernel/generated/plan-rows.js";
import { AlignmentRow, FIRST_PATTERN, FragmentRow, NAMED_VIEW } from "../../kernel/generated/rows.js";
import type { SectionRequest } from "../../program/sections.js";
import { familyOf } from "../../program/well-known.js";
import { ANY_NUMBER, UNPLANNABLE, type PlanBuilder, type Range } from "./builder.js";

type Tools = Needs<"sections" | "policies" | "watchers" | "objectBits" | "options">;

/** `closed` is the row of the fragment that the statement has closed, or 0. */
type Planner = (builder: PlanBuilder, args: Arguments, tools: Tools, closed: number) => PlanRow;

const SAFE: Range = [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
const WORD: Range = [0, UINT32];
const OFFSETS: Range = [-LARGEST_OFFSET, LARGEST_OFFSET];

function valueOf(builder: PlanBuilder, argument: Argument, accepts: number, range: Range): ValueRow {
  if (argument.kind === "omitted" || argument.kind === "word" || argument.kind === "float") throw UNPLANNABLE;
  return builder.value(asExpression(argument), accepts, range);
}

function listOf(builder: PlanBuilder, args: Arguments, range: Range): ValueRow[] {
  const values = args.map((argument) => valueOf(builder, argument, A_NUMBER | AN_ADDRESS, range));
  // A plan works all values out before it writes one, but `.` moves on with each.
  if (values.slice(1).some((value) => builder.namesHere(value))) throw UNPLANNABLE;
  return values;
}

function withoutSuffix(value: ValueRow): void {
  if (value.modifier !== 0) throw UNPLANNABLE;
}

function integers(size: number): Planner {
  const range: Range = size === 8 ? ANY_NUMBER : [-(2 ** (8 * size - 1)), 2 ** (8 * size) - 1];
  return (builder, args) => {
    listOf(builder, args, range);
    return builder.start(PlanRow, DO_INTEGERS, size);
  };
}

function leb128(isSigned: boolean): Planner {
  return (builder, args) => {
    listOf(builder, args, SAFE).forEach(withoutSuffix);
    return builder.start(PlanRow, DO_LEB128, Number(isSigned));
  };
}

function strings(isTerminated: boolean): Planner {
  return (builder, args) => {
    for (const argument of args) builder.string(argument);
    return builder.start(PlanRow, DO_STRINGS, Number(isTerminated));
  };
}

const zeros: Planner = (builder, args) => {
  if (args.length !== 1) throw UNPLANNABLE;
  valueOf(builder, args[0], A_NUMBER, [1, UINT32]);
  return builder.start(PlanRow, DO_ZEROS);
};

/** Its numbers stay pinned, so the padding that it has just made is the plan. */
const alignment: Planner = (builder, _, { sections }, closed) => {
  const { heap, state } = builder.kernel;
  if (closed === 0) throw UNPLANNABLE;
  const { boundary, most, fill } = new AlignmentRow(heap, new FragmentRow(heap, closed).tailRow);
  if (fill >= FIRST_PATTERN && fill !== state.codeFill) throw UNPLANNABLE;
  for (const value of [boundary, most, fill >= FIRST_PATTERN ? CODE_FILL : fill]) builder.constant(value);
  return builder.start(PlanRow, DO_ALIGN, Number(sections.current.isCode));
};

const loc: Planner = (builder, args, tools) => {
  const plan = builder.start(LocPlanRow, DO_LOC);
  const numberAt = (i: number, range = WORD): number => {
    // A name there would be read as an option.
    if (args[i].kind !== "integer") throw UNPLANNABLE;
    return valueOf(builder, args[i], A_NUMBER, range).at;
  };
  numberAt(0, [1, UINT32]);
  numberAt(1);
  let i = 2;
  if (i < args.length && args[i].kind !== "symbol") plan.columnRow = numberAt(i++);
  while (i < args.length) {
    const option = args[i++];
    const name = option.kind === "symbol" ? option.name : "";
    if (Object.hasOwn(LOC_FLAGS, name)) plan.flags |= LOC_FLAGS[name as keyof typeof LOC_FLAGS];
    else if (name === "is_stmt") plan.isStatementRow = numberAt(i++, [0, 1]);
    else if (name === "isa") plan.isaRow = numberAt(i++);
    else if (name === "discriminator") plan.discriminatorRow = numberAt(i++);
    else if (name !== "view" || plan.view !== 0 || args[i].kind === "integer") throw UNPLANNABLE;
    else if (args[i].kind !== "symbol" && args[i].kind !== "unary") throw UNPLANNABLE;
    else if ((plan.view = viewOf(tools, args[i++])) === NAMED_VIEW) plan.viewName = builder.name(args[i - 1]);
  }
  return plan;
};

function rule([op, usage]: (typeof RULES)[string]): Planner {
  return (builder, args, tools) => {
    const [register] = usage.startsWith("register") ? args : [];
    if (usage.endsWith("...") && args.length > 1) throw UNPLANNABLE;
    if (register?.kind === "integer") valueOf(builder, register, A_NUMBER, WORD);
    else if (register === undefined || register.kind === "register")
      builder.constant(register ? registerOf(tools, register) : 0);
    else throw UNPLANNABLE;
    if (usage.endsWith("offset")) valueOf(builder, args[args.length - 1], A_NUMBER, OFFSETS);
    else builder.constant(0);
    return builder.start(PlanRow, DO_RULE, op);
  };
}

const escape: Planner = (builder, args) => {
  for (const byte of args) {
    // A minus sign makes the whole list one rule.
    if (byte.kind !== "integer") throw UNPLANNABLE;
    valueOf(builder, byte, A_NUMBER, [0, 255]);
  }
  return builder.start(PlanRow, DO_ESCAPE);
};

function pointer(isLsda: boolean): Planner {
  return (builder, [encoding, address]) => {
    if (encoding.kind !== "integer" || encoding.value === 0xff) throw UNPLANNABLE;
    builder.constant(encoding.value);
    withoutSuffix(valueOf(builder, address, AN_ADDRESS, SAFE));
    return builder.start(PlanRow, DO_POINTER, Number(isLsda));
  };
}

function marking(builder: PlanBuilder, [mark, value]: Mark, names: Arguments): PlanRow {
  builder.constant(value);
  for (const name of names) {
    if (name.kind !== "symbol") throw UNPLANNABLE;
    builder.symbol(name);
  }
  return builder.start(PlanRow, DO_MARK, mark);
}

const type: Planner = (builder, [name, kind, visibility]) => {
  if (visibility !== undefined) throw UNPLANNABLE;
  return marking(builder, typeMark(kind), [name]);
};

const size: Planner = (builder, [name, value]) => {
  builder.symbol(name);
  withoutSuffix(valueOf(builder, value, A_NUMBER | AN_ADDRESS, SAFE));
  return builder.start(PlanRow, DO_SIZE);
};

const alias: Planner = (builder, [name, value]) => {
  // A syntax may put marks of its own around anything more.
  if ((value.kind === "binary" && value.right.kind === "integer" ? value.left : value).kind !== "symbol")
    throw UNPLANNABLE;
  const token = builder.name(name);
  withoutSuffix(valueOf(builder, value, AN_ADDRESS, SAFE));
  return builder.start(PlanRow, DO_ALIAS, token);
};

function sectionPlan(builder: PlanBuilder, request: SectionRequest, { sections }: Tools): SectionPlanRow {
  const { type, flags, entrySize, doubts } = sections.attributesFor(request);
  const { isWatched, isLinkOnce } = sections.current;
  const isUnusual = request.link !== undefined || request.variant !== undefined || request.info !== undefined;
  if (isUnusual || isWatched || isLinkOnce || doubts.length > 0) throw UNPLANNABLE;
  const plan = builder.start(SectionPlanRow, DO_SECTION);
  plan.type = type;
  plan.flags = flags;
  plan.entrySize = entrySize;
  plan.isComdat = request.group?.comdat === true;
  plan.isBare = request.type === undefined && request.flags === undefined;
  return plan;
}

function withName(builder: PlanBuilder, plan: SectionPlanRow, name: string): PlanRow {
  plan.text = builder.keepBytes(builder.kernel.put(name), builder.kernel.textLength);
  plan.length = builder.kernel.textLength;
  return plan;
}

function switchingTo(name: string): Planner {
  return (builder, args, tools) => {
    if (args.length > 0) throw UNPLANNABLE;
    return withName(builder, sectionPlan(builder, { name }, tools), name);
  };
}

const section: Planner = (builder, [name, ...args], tools) => {
  // With `?`, `+`, `-` or `%S`, something comes from the section before.
  if (tools.options.substituteSectionNames) throw UNPLANNABLE;
  if ((name.kind !== "word" && name.kind !== "string") || (args[0]?.kind === "string" && /[?+-]/.test(args[0].value)))
    throw UNPLANNABLE;
  const request = requestOf(tools, name, args);
  const plan = sectionPlan(builder, request, tools);
  if (request.group !== undefined) {
    const signature = args.at(request.group.comdat ? -2 : -1);
    if (signature?.kind !== "word" || signature.text !== request.group.signature) throw UNPLANNABLE;
    plan.group = builder.name(signature);
  }
  const family = name.kind === "word" ? familyOf(name.text) : undefined;
  if (family === undefined || builder.find(name) < 0) return withName(builder, plan, request.name);
  plan.name = builder.nameStarting(name, family.length);
  return plan;
};

let planners: Map<DirectiveDefinition | undefined, Planner> | undefined;

/** By the definition itself, so that a directive which an extension has replaced has none. */
export function plannerOf(definition: DirectiveDefinition | undefined): Planner | undefined {
  planners ??= new Map<DirectiveDefinition, Planner>([
    [DATA_DIRECTIVES[".byte"], integers(1)],
    [DATA_DIRECTIVES[".value"], integers(2)],
    [DATA_DIRECTIVES[".long"], integers(4)],
    [DATA_DIRECTIVES[".quad"], integers(8)],
    [DATA_DIRECTIVES[".uleb128"], leb128(false)],
    [DATA_DIRECTIVES[".sleb128"], leb128(true)],
    [DATA_DIRECTIVES[".ascii"], strings(false)],
    [DATA_DIRECTIVES[".string"], strings(true)],
    [PADDING_DIRECTIVES[".zero"], zeros],
    [PADDING_DIRECTIVES[".align"], alignment],
    [PADDING_DIRECTIVES[".p2align"], alignment],
    [SOLARIS_ALIGNMENTS[".align"], alignment],
    [LINE_DIRECTIVES[".loc"], loc],
    [FRAME_DIRECTIVES[".cfi_startproc"], (builder, args) => builder.start(PlanRow, DO_START_PROCEDURE, args.length)],
    [FRAME_DIRECTIVES[".cfi_endproc"], (builder) => builder.start(PlanRow, DO_END_PROCEDURE)],
    [FRAME_DIRECTIVES[".cfi_escape"], escape],
    [FRAME_DIRECTIVES[".cfi_personality"], pointer(false)],
    [FRAME_DIRECTIVES[".cfi_lsda"], pointer(true)],
    ...Object.keys(RULES).map((name) => [FRAME_DIRECTIVES[name], rule(RULES[name])] as const),
    ...Object.keys(MARKS).map((name): [DirectiveDefinition, Planner] => [
      SYMBOL_DIRECTIVES[name],
      (builder, args) => marking(builder, MARKS[name], args),
    ]),
    [SYMBOL_DIRECTIVES[".type"], type],
    [SYMBOL_DIRECTIVES[".size"], size],
    [SYMBOL_DIRECTIVES[".set"], alias],
    [SECTION_DIRECTIVES[".section"], section],
    [SECTION_DIRECTIVES[".text"], switchingTo(".text")],
    [SECTION_DIRECTIVES[".data"], switchingTo(".data")],
    [SECTION_DIRECTIVES[".bss"], switchingTo(".bss")],
    [SOLARIS_DIRECTIVES[".bss"], switchingTo(".bss")],
  ]);
  return planners.get(definition);
}
