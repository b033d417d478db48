/**
 * Measures tsas beside GNU as, and llvm-mc if it is installed, and prints Markdown tables.
 *
 *   npm run bench                          all parts; the first run also compiles the workloads into build/bench
 *   npm run bench -- start-up library      only these, of: gnu syntaxes build start-up library growth playground
 *   npm run bench -- --rounds 11
 */
import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { assemble, assembleCode } from "@tsas/cli";
import { readObject } from "@tsas/elf";
import { geometricMean, isInstalled, median, peakMemory, printTable, race, run, succeeds } from "./measure.mjs";
import { wholeBuild } from "./whole-build.mjs";
import {
  compile,
  COMPILED,
  COMPILED_IN_EVERY_SYNTAX,
  countLines,
  FIVE_LINES,
  FIVE_LINES_WITH_CALL,
  folder,
  GROWING,
  write,
} from "./workloads.mjs";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);

const objectOf = (assembler) => join(folder, `${assembler}.o`);
const command = [process.execPath, join(import.meta.dirname, "../../packages/cli/bin/tsas.cjs")];
const tsas = (file, ...flags) => [...command, ...flags, file, "-o", objectOf("tsas")];
const gas = (file, ...flags) => ["as", "--nocompress-debug-sections", ...flags, file, "-o", objectOf("as")];
const llvm = (file) => ["llvm-mc", "--triple=x86_64-linux-gnu", "--filetype=obj", file, "-o", objectOf("llvm-mc")];

const NONE = "-";
const seconds = (value) => `${value.toFixed(3)} s`;
const times = (value) => `${value.toFixed(2)}x`;
const mebibytes = (value) => (value === undefined ? NONE : `${value.toFixed(0)} MiB`);
const whole = (value) => Math.round(value).toLocaleString("en");

const bareNode = () => [process.execPath, write("empty.cjs", "")];

/** A time counts only if the work was done. The tests compare objects in full; this is a guard on the sections' bytes. */
function checkSameSections(name) {
  const [ours, theirs] = ["tsas", "as"].map((assembler) => {
    const { sections } = readObject(readFileSync(objectOf(assembler)));
    const described = sections.filter((section) => section.size > 0).map(describeSection);
    return described.sort().join("\n");
  });
  if (ours !== theirs) throw new Error(`the sections of ${name} differ from those of GNU as`);
}

function describeSection({ name, size, data, relocations }) {
  return `${name} ${size} ${relocations.length} ${Buffer.from(data).toString("base64")}`;
}

function gnuDialect() {
  const nodeMemory = peakMemory(bareNode());
  const ratios = [];
  const memoryRows = [];
  const timeRows = Object.entries(COMPILED).map(([name, compiler]) => {
    const file = compile(name, compiler);
    // llvm-mc refuses some of what gcc emits, such as the views of `.loc`.
    const commands = [gas(file), tsas(file, "--dialect=gnu"), ...[llvm(file)].filter(succeeds)];
    const [theirs, ours, third] = race(commands, rounds);
    checkSameSections(name);
    ratios.push(ours.ratio);

    const [theirPeak, ourPeak, thirdPeak] = commands.map(peakMemory);
    const share = nodeMemory === undefined ? NONE : times(ourPeak / (theirPeak + nodeMemory));
    memoryRows.push([name, ...[ourPeak, theirPeak, thirdPeak, nodeMemory].map(mebibytes), share]);
    const thirdTime = third ? seconds(third.seconds) : isInstalled("llvm-mc") ? "refuses" : NONE;
    return [
      name,
      whole(countLines(file)),
      seconds(ours.seconds),
      seconds(theirs.seconds),
      thirdTime,
      times(ours.ratio),
    ];
  });
  timeRows.push(["Geometric mean", "", "", "", "", times(geometricMean(ratios))]);
  printTable("Time", ["Workload", "Lines", "tsas", "GNU as", "llvm-mc", "tsas / GNU as"], timeRows);
  const memoryHeading = ["Workload", "tsas", "GNU as", "llvm-mc", "Bare Node", "tsas / (GNU as + Node)"];
  printTable("Peak memory", memoryHeading, memoryRows);
}

/** The same code in each dialect and syntax. */
function syntaxes() {
  const rows = Object.entries(COMPILED_IN_EVERY_SYNTAX).map(([name, compiler]) => {
    const mode = compiler.includes("-m32") ? 32 : 64;
    const [att, intel] = [compile(name, compiler), compile(`${name}-intel`, `${compiler} -masm=intel`)];
    const gnu = (file) => tsas(file, "--dialect=gnu", `--${mode}`);
    const [first, ...others] = race([gnu(att), tsas(att, `-m${mode}`), gnu(intel), gas(att, `--${mode}`)], 2 * rounds);
    // gcc's two outputs differ here and there in the order of operands, so each is checked by itself.
    for (const file of [att, intel]) {
      [gnu(file), gas(file, `--${mode}`)].forEach((command) => run(command));
      checkSameSections(file);
    }
    const [solaris, inIntel, theirs] = others;
    return [
      name,
      whole(countLines(att)),
      seconds(theirs.seconds),
      seconds(first.seconds),
      times(solaris.ratio),
      times(inIntel.ratio),
    ];
  });
  printTable(
    "Dialects and syntaxes",
    ["Workload", "Lines", "GNU as", "GNU dialect", "Solaris / GNU", "Intel / AT&T"],
    rows,
  );
}

function startUp() {
  const file = write("five-lines.s", FIVE_LINES);
  const rare = write("rare-line.s", FIVE_LINES.replace("ret", "cpuid"));
  const commands = {
    "Node on an empty file": bareNode(),
    "tsas, Solaris dialect": tsas(file),
    "tsas, GNU dialect": tsas(file, "--dialect=gnu"),
    "tsas, with a line that has no plan": tsas(rare),
    "GNU as": gas(file),
    ...(isInstalled("llvm-mc") && { "llvm-mc": llvm(file) }),
  };
  const results = race(Object.values(commands), 4 * rounds);
  const rows = Object.keys(commands).map((name, i) => {
    return [name, `${(1000 * results[i].seconds).toFixed(1)} ms`, times(results[i].ratio)];
  });
  printTable("Start-up on five lines", ["Command", "Time", "Over bare Node"], rows);
}

function library() {
  const callsPerSecond = (call) => {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 500; calls++) {
      if (!call()) throw new Error("the snippet did not assemble");
    }
    return (1000 * calls) / (performance.now() - start);
  };
  const dialects = ["solaris", "gnu"];
  const calls = dialects.flatMap((dialect) => [
    () => assemble(FIVE_LINES, { dialect }).object,
    () => assembleCode(FIVE_LINES_WITH_CALL, { dialect, address: 0x401000, resolve: { puts: 0x402000 } }).bytes,
  ]);
  // In turn, so that a change in the machine's load falls on all alike. The first round warms up.
  const samples = Array.from({ length: rounds + 1 }, () => calls.map(callsPerSecond)).slice(1);
  const medians = calls.map((_, i) => whole(median(samples.map((round) => round[i]))));
  const rows = dialects.map((dialect, i) => [dialect, ...medians.slice(2 * i, 2 * i + 2)]);
  printTable("Calls per second on five lines, in a warm process", ["Dialect", "assemble()", "assembleCode()"], rows);
}

function growth() {
  const COUNT = 10_000;
  const rows = Object.entries(GROWING).map(([name, make]) => {
    const files = [write("small.s", make(COUNT)), write("large.s", make(10 * COUNT))];
    const [small, large] = race(
      files.map((file) => tsas(file, "--dialect=gnu")),
      rounds,
    );
    return [name, seconds(small.seconds), seconds(large.seconds), times(large.ratio)];
  });
  printTable("Growth at ten times the size", ["Source", whole(COUNT), whole(10 * COUNT), "Ratio"], rows);
}

const PARTS = {
  gnu: gnuDialect,
  syntaxes,
  build: () => wholeBuild(rounds),
  "start-up": startUp,
  library,
  growth,
  playground: async () => (await import("./playground.mjs")).playground(rounds),
};

try {
  const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined)
    throw new Error(`no part is called ${unknown}; there are ${Object.keys(PARTS).join(", ")}`);
  if (!(Number.isInteger(rounds) && rounds > 0)) throw new Error("--rounds takes a whole number above 0");
  const versionOf = (program) => run([program, "--version"]).stdout.split("\n")[0].trim();
  const versions = ["as", "llvm-mc", "gcc"].filter(isInstalled).map(versionOf);
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores; Node ${process.version}; ${versions.join("; ")}.`);
  console.log(`Medians of ${rounds} rounds, whole process.\n`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
