import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { commonFlags } from "../../src/command/flags/common.js";
import type { Flag } from "../../src/command/flags/flag.js";
import { FLAG_TABLES } from "../../src/command/flags/parse.js";

const page = join(import.meta.dirname, "../../../../docs/command-line.md");

const TABLES: Record<string, readonly Flag[]> = {
  common: commonFlags,
  solaris: FLAG_TABLES.solaris().flags,
  gnu: FLAG_TABLES.gnu().flags.filter(({ refused }) => !refused),
  refused: FLAG_TABLES.gnu().flags.filter(({ refused }) => refused),
};

function table(name: string) {
  const rows = TABLES[name].map(({ spellings, help }) => [
    spellings.map((spelling) => `\`${spelling}\``).join(", "),
    help,
  ]);
  const heading = ["Flag", name === "refused" ? "Why" : "Effect"];
  const lines = [heading, ["---", "---"], ...rows].map(
    (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`,
  );
  // Left unaligned, since one long cell would widen every row.
  return `<!-- flags: ${name} -->\n<!-- prettier-ignore -->\n${lines.join("\n")}\n`;
}

test("docs/command-line.md has the tables of flags as they are now (npm run docs rewrites them)", async () => {
  const seen: string[] = [];
  const text = readFileSync(page, "utf8").replace(/<!-- flags: (\w+) -->\n(?:.+\n)*/g, (_, name) => {
    seen.push(name);
    return table(name);
  });
  expect(seen).toEqual(Object.keys(TABLES));
  await expect(await format(text, { ...(await resolveConfig(page)), filepath: page })).toMatchFileSnapshot(page);
});
