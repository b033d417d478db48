/** `-m`: runs m4, and has it mark where each line came from. */
import type { Settings } from "../flags/settings.js";
import { quoteName } from "./text.js";
import { toMessages, type Complaint, type TypedFile } from "./messages.js";
import { findTool, runTool, type Preprocessed, type Tool } from "./tool.js";

/** What m4 calls its standard input. */
const STDIN = "stdin";

export async function runM4(typed: TypedFile, { m4Folder, includeFolders }: Settings): Promise<Preprocessed> {
  const tool: Tool = m4Folder ? { name: "m4", command: [`${m4Folder}/m4`] } : findTool("m4");
  // -s writes line markers, and -di names each file that is read.
  const run = await runTool(tool, ["-s", "-di", ...includeFolders.map((folder) => `-I${folder}`)], typed.text);
  const realName = (name: string): string => (name === STDIN ? typed.name : name);

  const includes: string[] = [];
  const complaints: Complaint[] = [];
  const rest: string[] = [];
  for (const said of run.said) {
    const read = /^m4debug:.* input read from (.+)/.exec(said)?.[1];
    if (read !== undefined && read !== STDIN) includes.push(read);
    if (said.startsWith("m4debug:")) continue;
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
  return { text, includes, messages: toMessages(run, complaints, rest, typed) };
}
