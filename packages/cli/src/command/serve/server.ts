/**
 * `tsas --serve -- command`: runs a build whose `as` and `tsas` are answered by warm processes. protocol.ts says how.
 *
 * The server answers a small request itself if it comes alone. All others go to workers, which start when first needed.
 */
import { existsSync, openSync, writeFileSync } from "node:fs";
import { availableParallelism, constants } from "node:os";
import { CommandError, reasonOf, UsageError } from "../errors.js";
import { peekAtFlag } from "../flags/peek.js";
import { takeHeadStart } from "../head-start/head-start.js";
import type { Host } from "../host.js";
import { formatMessages, printMessages, remarkOf } from "../report.js";
import { argumentsOf } from "./client-process.js";
import type { Run } from "./deputy.js";
import { makeFifos, makeFolder, removeFolder } from "./folder.js";
import { Pool } from "./pool.js";
import { finalAnswer, RUN_PLAINLY, WORKER_FLAG, type Places, type Request } from "./protocol.js";
import { CannotRun, inheritedDescriptors, runCommand, type Ending, type ServedCommand } from "./served-command.js";
import { Slots } from "./slots.js";
import { SmallRequests } from "./small-requests.js";

/** All that are sent on purpose and would otherwise end the server, or (SIGUSR1) start Node's debugger in it. */
const PASSED_ON = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGALRM"] as const;
/** More clients than this at one time run plainly. */
const slotsFor = (cores: number): number => Math.max(32, 4 * cores);

/** `args` are those after `--serve`. Gives the exit status, and never throws. */
export async function serve(args: readonly string[], host: Host, run: Run): Promise<number> {
  Error.stackTraceLimit = 0;
  try {
    const command = commandIn(args);
    if (process.platform !== "linux" || !existsSync("/proc/self/fd")) {
      const where = process.platform === "linux" ? "without /proc" : "on this system, only on Linux";
      throw new UsageError(`--serve is not supported ${where}`, 'give the compiler -B"$(tsas --print-gnu-dir)"');
    }
    const ending = await serveCommand(command, [process.execPath, ...process.execArgv, host.launcher], run);
    return typeof ending === "number" ? ending : dieOf(ending);
  } catch (thrown) {
    const error =
      thrown instanceof CommandError ? thrown : new CommandError("serve", `cannot serve: ${reasonOf(thrown)}`);
    await printMessages([remarkOf(error)], "text");
    return error instanceof CannotRun ? error.status : error instanceof UsageError ? 2 : 1;
  }
}

function commandIn(args: readonly string[]): readonly string[] {
  const help = "write tsas --serve -- make -j8";
  const command = args[0] === "--" ? args.slice(1) : args;
  if (!command[0]) throw new UsageError("--serve needs a command", help);
  if (command === args && args[0].startsWith("-")) throw new UsageError(`--serve takes no flag ${args[0]}`, help);
  return command;
}

/** `plain` is the command that starts tsas. */
async function serveCommand(words: readonly string[], plain: readonly string[], run: Run): Promise<Ending> {
  const inherited = inheritedDescriptors();
  let command: ServedCommand | undefined;
  let pool: Pool | undefined;
  let slots: Slots | undefined;
  // Node calls these only between turns of its loop, and by the first such time the command has been started.
  for (const signal of PASSED_ON) process.on(signal, () => command?.signal(signal));

  const cores = availableParallelism();
  const places = makeFolder(slotsFor(cores), plain);
  try {
    // The dialect only chooses a worker's code cache.
    const workers = (pool = new Pool([...plain, WORKER_FLAG, places.folder, "--dialect=gnu"], startingFolder(), cores, {
      answered: (request, answer) => slots?.answer(request, answer),
      lost: (request, ending) => slots?.answer(request, reportLoss(request, ending, places)),
    }));
    const small = new SmallRequests(places, run);
    makeFifos(places, slotsFor(cores));
    slots = new Slots(places, slotsFor(cores), {
      async asked(request, isAlone) {
        const answer = isAlone ? await small.answer(request) : undefined;
        if (answer === undefined) workers.submit(request);
        else slots?.answer(request, answer);
      },
      abandoned: (request) => workers.cancel(request),
    });
    command = runCommand(words, places.bin, inherited);
    // While the command starts.
    await takeHeadStart("gnu64");
    return await command.ending;
  } finally {
    const closing = pool?.close();
    slots?.close();
    removeFolder(places);
    await closing;
  }
}

/** By a name that holds wherever the server goes, and whatever becomes of the folder's own. */
function startingFolder(): string {
  try {
    return `/proc/${process.pid}/fd/${openSync(".", "r")}`;
  } catch {
    return "/";
  }
}

/** Gives the answer that has the client say so, and fail. */
function reportLoss(request: Request, ending: string, places: Places): string {
  const error = new CommandError("serve", `the worker that was assembling ${ending}`, "it may have run out of memory");
  try {
    const format = peekAtFlag(argumentsOf(request), "--diagnostics") === "json" ? "json" : "text";
    writeFileSync(places.output(request.slot, 0), formatMessages([remarkOf(error)], format, false));
    return finalAnswer(1, [2]);
  } catch {
    return RUN_PLAINLY;
  }
}

/** A shell, or make, acts on how its child ended. For a signal that would dump core, the status must do. */
function dieOf(signal: NodeJS.Signals): number {
  if (signal === "SIGKILL" || PASSED_ON.some((each) => each === signal && each !== "SIGQUIT")) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
  return 128 + constants.signals[signal];
}
