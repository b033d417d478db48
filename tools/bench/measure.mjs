/** Times whole processes, and prints tables. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const GNU_TIME = "/usr/bin/time";

// Node reads this bundle of certificates at every start, which has nothing to do with assembling.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

export function isInstalled(program) {
  return succeeds([program, "--version"]);
}

export function run([program, ...args], options = {}) {
  const result = spawnSync(program, args, { env, encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  if (result.status === 0) return result;
  const said = result.error?.message ?? result.stderr.split("\n").slice(0, 4).join("\n");
  throw new Error(`${[program, ...args].join(" ")} failed:\n${said}`);
}

export function succeeds([program, ...args]) {
  return spawnSync(program, args, { env, stdio: "ignore" }).status === 0;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * Runs the commands in turn, so that a change in the machine's load falls on all alike, after one round that warms up.
 * Gives for each its median `seconds`, and `ratio`, the median of its time over that of the first command.
 */
export function race(commands, rounds) {
  const timeOf = (command) => {
    const start = performance.now();
    run(command);
    return (performance.now() - start) / 1000;
  };
  const times = Array.from({ length: rounds + 1 }, () => commands.map(timeOf)).slice(1);
  return commands.map((_, i) => ({
    seconds: median(times.map((round) => round[i])),
    ratio: median(times.map((round) => round[i] / round[0])),
  }));
}

/** Peak resident memory in MiB, or `undefined` without GNU time. */
export function peakMemory(command) {
  if (!existsSync(GNU_TIME)) return undefined;
  const { stderr } = run([GNU_TIME, "-f", "%M", ...command]);
  return Number(stderr.trimEnd().split("\n").at(-1)) / 1024;
}

export function printTable(title, heading, rows) {
  const widths = heading.map((name, i) => Math.max(3, name.length, ...rows.map((row) => row[i].length)));
  const line = (cells) => `| ${cells.map((cell, i) => cell[i ? "padStart" : "padEnd"](widths[i])).join(" | ")} |`;
  const rule = widths.map((width, i) => (i ? ":".padStart(width, "-") : "-".repeat(width)));
  console.log([`## ${title}`, "", line(heading), line(rule), ...rows.map(line), ""].join("\n"));
}
