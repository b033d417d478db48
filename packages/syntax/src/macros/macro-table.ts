/** The macros that are defined so far, and the text that a call or an `.irp` stands for. */
import type { Span } from "@tsas/expr";
import type { Block, MacroCall, Word } from "../ast.js";
import { COLON, EQUALS, skipBlanks, skipName } from "../combinators/characters.js";
import { stepOf, success, type Reply, type Step } from "../combinators/core.js";
import { restOfStatement } from "../grammar/directive-arguments.js";
import type { Grammar } from "../grammar/grammar.js";
import { expectedError } from "../grammar/mistakes.js";
import { problemOf, quote, SourceError } from "../problem.js";
import { ArgumentReader, squeeze } from "./arguments.js";
import type { Facts } from "./conditions.js";
import { bindArguments, NAME, readRepeatValues, readSignature, type Signature } from "./definition.js";
import { CALL_COUNT, OWN_COUNT, Template } from "./template.js";

interface Macro extends Signature {
  /** Every expansion keeps it, so there is only one. */
  readonly description: string;
  readonly body: string;
  /** The location of the body. */
  readonly location: number;
  /** Outside and inside `.altmacro` mode. */
  readonly templates: (Template | undefined)[];
  calls: number;
}

export interface Expansion {
  readonly description: string;
  /** The location of the body. */
  readonly body: number;
  readonly template: Template;
  /** One set for each time that the body is read. */
  readonly values: readonly ReadonlyMap<string, string>[];
}

export class MacroTable {
  alternate = false;
  private readonly macros = new Map<string, Macro>();
  private readonly rest: Step<Word>;
  private calls = 0;
  private locals = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly facts: Facts,
  ) {
    this.rest = stepOf(restOfStatement(grammar.boundaries));
  }

  names(): Iterable<string> {
    return this.macros.keys();
  }

  /** `base` is the location of the text that the block is in. Gives the macro's name. */
  define(block: Block, base: number): string {
    const signature = readSignature(this.reader(block.header as Word), block.header);
    if (this.macros.has(signature.name)) {
      const help = `remove the first with \`.purgem ${signature.name}\``;
      throw new SourceError("macro-redefined", `macro ${quote(signature.name)} is already defined`, block.header, help);
    }
    this.macros.set(signature.name, {
      ...signature,
      description: `in the expansion of macro ${quote(signature.name)}`,
      body: block.body.text,
      location: base + block.body.start,
      templates: [],
      calls: 0,
    });
    return signature.name;
  }

  remove(name: string): boolean {
    return this.macros.delete(name.toLowerCase());
  }

  /** The call that starts at `start`, if the word there names a macro and is not being defined as a symbol. */
  readCall(input: string, start: number): Reply<MacroCall> | undefined {
    if (this.macros.size === 0) return undefined;
    const nameEnd = skipName(input, start);
    const name = input.slice(start, nameEnd).toLowerCase();
    if (!this.macros.has(name)) return undefined;
    const at = skipBlanks(input, nameEnd);
    if (input.charCodeAt(at) === COLON || input.charCodeAt(at) === EQUALS) return undefined;
    const { index, value } = this.rest._(input, at);
    const end = value!.text === "" ? nameEnd : value!.end;
    return success<MacroCall>(index, { kind: "call", name, arguments: value!, start, end });
  }

  expandCall(call: MacroCall): Expansion {
    const macro = this.macros.get(call.name)!;
    const values = bindArguments(macro, this.reader(call.arguments), !this.alternate, call);
    values.set(CALL_COUNT, String(this.calls++)).set(OWN_COUNT, String(macro.calls++));
    const template = (macro.templates[Number(this.alternate)] ??= this.template(macro.body, values.keys()));
    return {
      description: macro.description,
      body: macro.location,
      template,
      values: [this.withLocals(template, values)],
    };
  }

  expandRepeat({ name, header, body }: Block, base: number): Expansion {
    const reader = this.reader(header as Word);
    const parameter = reader.take(NAME)?.[0];
    if (parameter === undefined) throw new SourceError("bad-macro", `\`${name}\` needs a parameter's name`, header);
    const template = this.template(body.text, [parameter, CALL_COUNT, OWN_COUNT]);
    const values = readRepeatValues(reader, name.endsWith("c")).map((value, round) =>
      this.withLocals(
        template,
        new Map([
          [parameter, value],
          [CALL_COUNT, String(this.calls)],
          [OWN_COUNT, String(round)],
        ]),
      ),
    );
    return { description: `in the expansion of \`${name}\``, body: base + body.start, template, values };
  }

  /** A `.rept` whose body has `\+`. */
  expandRounds({ name, body }: Block, count: number, base: number): Expansion {
    const template = new Template(body.text, [OWN_COUNT], undefined);
    const values = Array.from({ length: count }, (_, round) => new Map([[OWN_COUNT, String(round)]]));
    return { description: `in the expansion of \`${name}\``, body: base + body.start, template, values };
  }

  private template(body: string, parameters: Iterable<string>): Template {
    return new Template(body, parameters, {
      alternate: this.alternate,
      ampersands: this.grammar.dialect.ampersandParameters,
    });
  }

  private withLocals(template: Template, values: Map<string, string>): Map<string, string> {
    for (const name of template.locals) values.set(name, `.LL${(++this.locals).toString(16).padStart(4, "0")}`);
    return values;
  }

  private reader(word: Word): ArgumentReader {
    return new ArgumentReader(
      squeeze(word.text),
      this.alternate ? (text, at) => this.calculate(text, at, word) : undefined,
    );
  }

  private calculate(text: string, at: number, span: Span): [string, number] {
    try {
      const reply = stepOf(this.grammar.rules.expression)._(text, skipBlanks(text, at));
      if (!reply.status) throw expectedError("a value after `%`", text, at);
      return [String(this.facts.constant(reply.value)), reply.index];
    } catch (thrown) {
      // Offsets in squeezed text mean nothing in the source.
      const { code, message, help } = problemOf(thrown);
      throw new SourceError(code, message, span, help);
    }
  }
}
