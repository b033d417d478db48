/** The arguments of directives: the usual list, and a table of the directives that take something else. */
import type { Argument, Omitted, StringLiteral, Word } from "../ast.js";
import { beforeBlanks, QUOTE } from "../combinators/characters.js";
import {
  after,
  byFirstCharacter,
  commaList,
  firstOf,
  map,
  miss,
  pattern,
  primitive,
  repeated,
  sequence,
  stepOf,
  success,
  withSuffix,
  type Parser,
} from "../combinators/core.js";
import type { Boundaries } from "./boundaries.js";
import type { Rules } from "./extension.js";
import { expectedError } from "./mistakes.js";

type List = Parser<readonly Argument[]>;

function omitted(_: string, at: number): Omitted {
  return { kind: "omitted", start: at, end: at };
}

function word(sticky: RegExp): Parser<Word> {
  return pattern(sticky, "a word", (match, start, end) => ({ kind: "word", text: match[0], start, end }));
}

/** Strings side by side are one string. One that an operator follows is a quoted name. */
function argumentRule(rules: Rules): Parser<Argument> {
  const joined = stepOf(
    withSuffix(rules.string, '"', rules.string, (a, b): StringLiteral => ({
      ...a,
      value: a.value + b.value,
      end: b.end,
    })),
  );
  const expression = stepOf(rules.expression);
  return primitive<Argument>((input, at) => {
    if (input.charCodeAt(at) !== QUOTE) return expression._(input, at);
    const reply = joined._(input, at);
    return reply.status && !"+-@".includes(input[reply.index] ?? ",") ? reply : expression._(input, at);
  });
}

export function argumentsRule(rules: Rules): List {
  return commaList(argumentRule(rules), rules.comma, omitted);
}

/** The rest of the statement, as written. */
export function restOfStatement(boundaries: Boundaries): Parser<Word> {
  return primitive((input, start) => {
    const next = boundaries.skipToEnd(input, start);
    const end = beforeBlanks(input, start, next);
    return success<Word>(next, { kind: "word", text: input.slice(start, end), start, end });
  });
}

/** These have blanks between their arguments. */
export const SPACED_DIRECTIVES: ReadonlySet<string> = new Set([".file", ".loc"]);

export function specialArguments(rules: Rules, boundaries: Boundaries, slashComments: boolean): Map<string, List> {
  const { comma, name, string } = rules;
  const argument = argumentRule(rules);
  const list = (item: Parser<Argument>): List => commaList(item, comma, omitted);
  const headThen = (head: Parser<Argument>, item: Parser<Argument>): List =>
    firstOf(
      sequence(head, byFirstCharacter({ ",": after(comma, list(item)) }, none), (first, rest) => [first, ...rest]),
      none,
    );

  const floats = commaList<Argument>(rules.float, comma, (input, at) => {
    throw expectedError("a floating-point number", input, at);
  });
  // Anything goes in a section's name, up to a blank or a comma.
  const freeName = firstOf<Argument>(string, word(slashComments ? /[^\s,;"#/]+/y : /(?:[^\s,;"#/]|\/(?!\*))+/y));
  const attribute = firstOf(word(/(?:[@%][ \t]*|#)\w+/y), word(/link[ \t]*=[ \t]*[^\s,;/]+/y), bareWord, argument);
  const section = headThen(freeName, attribute);
  const type = sequence(
    name,
    repeated(firstOf<Argument>(after(comma, typeWord(string)), word(/[@%]?\w+/y), string)),
    (first, rest): Argument[] => [first, ...rest],
  );
  const text = map(restOfStatement(boundaries), (rest) => (rest.text === "" ? [] : [rest]));

  const table: [string, List][] = [
    [".float .single .double .ext .tfloat .hfloat .bfloat16 .ffloat .dfloat .dc.s .dc.d .dc.x", floats],
    [".dcb.s .dcb.d .dcb.x", headThen(argument, rules.float)],
    [".section .section.s .sect .sect.s .pushsection", section],
    [".group", list(firstOf(word(/#\w+/y), freeName))],
    [".attach_to_group .symver .linkonce .cfi_sections", list(freeName)],
    [".type", firstOf<readonly Argument[]>(type, none)],
    [".file .loc", repeated(byFirstCharacter<Argument>({ '"': string }, spacedValue(rules, boundaries)))],
    [".ifb .ifnb .ifc .ifnc .arch .title .sbttl .func .psize .lflags .att_syntax .intel_syntax .linefile", text],
    [".name .ttl .sse_check .operand_check .abort .seh_proc .def .zerofill .build_version", text],
  ];
  return new Map(table.flatMap(([names, rule]) => names.split(" ").map((each) => [each, rule] as const)));
}

const none: Parser<Argument[]> = primitive((_, at) => success(at, []));

/** A group's signature may hold characters, such as `-` or `%`, that would be operators anywhere else. */
const bareWord = word(/[A-Za-z_.$][^\s,;"#/]*(?:[ \t]+@\w+)*(?=[ \t]*(?:[,;#/\r\n]|$))/y);

function typeWord(string: Parser<StringLiteral>): Parser<Argument> {
  return firstOf<Argument>(word(/[@%#]?\w+/y), string);
}

const A_VALUE = ["a value"];

/** In `.loc 1 2 view -0`, a name is a keyword, and does not start an expression that runs on. */
function spacedValue(rules: Rules, boundaries: Boundaries): Parser<Argument> {
  const value = stepOf(byFirstCharacter<Argument>({ "0123456789([-+~!'": rules.expression }, rules.name));
  return primitive((input, at) => (boundaries.isEnd(input, at) ? miss(at, A_VALUE) : value._(input, at)));
}
