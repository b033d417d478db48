/** Runs the command in this process on behalf of one client after another, so that the assembler stays warm. */
import { writeFileSync } from "node:fs";
import { actFor, caller } from "../caller.js";
import { argumentsOf, standingOf, variablesOf } from "./client-process.js";
import { finalAnswer, RUN_PLAINLY, type Places, type Request } from "./protocol.js";
import type { ServedCaller } from "./served-caller.js";

/** Memory that one huge file took may never be given back, so past this a process takes no more requests. */
export const MAX_RESIDENT_SIZE = 512 * 2 ** 20;
/** They change what a process is, and cannot be taken on by one that is running. */
const BINDING_VARIABLES = ["NODE_OPTIONS", "LD_PRELOAD"];

/** Requests. A short build gains nothing by it. */
const SETTLED_AFTER = 100;

/** The command, which gives its exit status. */
export type Run = (args: readonly string[]) => Promise<number>;

export class Deputy {
  private readonly standing = standingOf("self");
  private readonly variables = variablesOf("self");
  private count = 0;

  constructor(
    private readonly places: Places,
    private readonly run: Run,
  ) {}

  /** Never throws. The process is left in the client's folder. */
  async answer(request: Request, client: ServedCaller): Promise<string> {
    if (++this.count === SETTLED_AFTER) await keepNurserySize();
    const real = caller();
    try {
      const { umask, rights } = standingOf(request.pid);
      const args = argumentsOf(request);
      const isAlike =
        rights === this.standing.rights &&
        BINDING_VARIABLES.every((name) => client.variable(name) === this.variables[name]);
      if (!isAlike || !client.isWaiting() || args[0] === "--serve") return RUN_PLAINLY;

      process.chdir(`/proc/${request.pid}/cwd`);
      process.umask(umask);
      actFor(client);
      const status = await this.run(args);
      client.finish(status);
      return this.handOver(request, client, status);
    } catch {
      return client.interruption ?? RUN_PLAINLY;
    } finally {
      actFor(real);
      process.umask(this.standing.umask);
    }
  }

  private handOver({ slot }: Request, client: ServedCaller, status: number): string {
    // Once its client has gone, the slot and its files may be another's.
    if (client.outputs.length > 0 && !client.isWaiting()) return RUN_PLAINLY;
    const descriptors = client.outputs.map(({ descriptor, pieces }, index) => {
      process.umask(0o077);
      writeFileSync(this.places.output(slot, index), Buffer.concat(pieces));
      return descriptor;
    });
    return finalAnswer(status, descriptors);
  }
}

/**
 * V8 doubles the space for new objects whenever enough of them have survived in all, so over thousands of requests a
 * process would grow by 30 MiB for nothing. Unlike the compilers' flags, this one is read only by the main
 * thread, and so is safe to set while V8 runs. That was tried on V8 11, which Node 20 has.
 */
async function keepNurserySize(): Promise<void> {
  if (process.versions.v8.startsWith("11."))
    (await import("node:v8")).setFlagsFromString("--semi-space-growth-factor=1");
}
