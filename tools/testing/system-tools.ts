/** Lets a test that needs a system tool skip where it is missing, and say so. */
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { test, type TestAPI } from "vitest";

export function isInstalled(tool: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, tool), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** `needs("as", "ld")("links", () => …)` is `test(…)` where both exist. With TSAS_NO_SKIP=1 a missing tool fails. */
export function needs(...tools: string[]): (name: string, body: () => unknown, timeout?: number) => void {
  const missing = tools.filter((tool) => !isInstalled(tool)).join(", ");
  return (name, body, timeout) => {
    if (missing === "") return (test as TestAPI)(name, body, timeout);
    test(name, (context) => {
      if (process.env.TSAS_NO_SKIP === "1") throw new Error(`needs ${missing}`);
      context.skip(`needs ${missing}`);
    });
  };
}
