/** `-m`: runs m4, and has it mark where each line came from. */
import { caller } from "../caller.js";
import type { Settings } from "../flags/settings.js";
import { quoteName } from "./text.js";
import { toMessages, toWarnings, type Complaint, type TypedFile } from "./messages.js";
import { findTool, runTool, type Preprocessed, type Tool } from "./tool.js";

/** What m4 calls its standard input. */
const STDIN = "stdin";
/** -s writes line markers, -di names each file that is read, and -dc -terrprint mark off what `errprint` says. */
const FLAGS = ["-s", "-dic", "-terrprint"];
const ERRPRINT = /m4trace:.* errprint(?:\(.*\))? -> \?\?\?\n([^]*?)m4trace:.*\n/g;

export async function runM4(typed: TypedFile, { m4Folder, includeFolders }: Settings): Promise<Preprocessed> {
  // A source may have m4 run any command.
  caller().requireOwnProcess();
  const tool: Tool = m4Folder ? { name: "m4", command: [`${m4Folder}/m4`] } : findTool("m4");
  const run = await runTool(tool, [...FLAGS, ...includeFolders.map((folder) => `-I${folder}`)], typed.text);
  const realName = (name: string): string => (name === STDIN ? typed.name : name);

  const includes: string[] = [];
  const complaints: Complaint[] = [];
  const rest: string[] = [];
  // It may look just like an error of m4's own, and need not end its line.
  const printed = [...run.said.matchAll(ERRPRINT)].flatMap(([, text]) => text.split("\n").filter(Boolean));
  for (const said of run.said.replace(ERRPRINT, "").split("\n").filter(Boolean)) {
    const read = /^m4debug:.* input read from (.+)/.exec(said)?.[1];
    if (read !== undefined && read !== STDIN) includes.push(read);
    if (/^m4debug:|^m4trace:.* errprint\b/.test(said)) continue;
    const [, file, line, label, message] = /^[^:]*:(.+?):(\d+): (warning: |error: )?(.*)/i.exec(said) ?? [];
    if (file === undefined) {
      rest.push(said);
      continue;
    }
    // m4 exits with 0 after a bad `eval`, which then expands to nothing: going on would make a wrong object.
    const isWarning = /^w/i.test(label ?? "") || /^(empty string treated|deprecated|recommend)/.test(message);
    complaints.push({ severity: isWarning ? "warning" : "error", file: realName(file), line: Number(line), message });
  }

  // m4 does not escape the names in its markers.
  const text = run.output.replace(
    /^(#line \d+) "(.*)"$/gm,
    (_, marker: string, name: string) => `${marker} ${quoteName(realName(name))}`,
  );
  // If the source gave up, what it printed is the reason.
  const messages =
    run.failure !== undefined && complaints.length === 0
      ? toMessages(run, [], [...printed, ...rest], typed)
      : [...toWarnings(printed), ...toMessages(run, complaints, rest, typed)];
  return { text, includes, messages };
}
