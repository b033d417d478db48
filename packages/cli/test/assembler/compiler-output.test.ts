/** What gcc and clang emit must give the same object as it does with GNU as. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { needs } from "../../../../tools/testing/system-tools.js";
import { Folder, root } from "../command/support.js";
import { expectLikeGnuAs } from "./support.js";

const CLANG = "clang -fno-integrated-as";
const COMMANDS = [
  "gcc -O0 -g features.c",
  "gcc -O2 -g -fPIC -fno-plt -fcf-protection features.c",
  "gcc -O3 -march=sapphirerapids -gdwarf-4 -ffunction-sections features.c",
  "gcc -O2 -mcmodel=large -fPIC -fpatchable-function-entry=4,2 features.c",
  "gcc -O2 -mcmodel=medium -fPIC -mtls-dialect=gnu2 -fverbose-asm features.c",
  "gcc -O1 -g3 -gsplit-dwarf -fno-dwarf2-cfi-asm -fexceptions features.c",
  "gcc -m32 -O2 -g -fPIC features.c",
  "gcc -m32 -Os -fno-pic -gdwarf-2 -pg features.c",
  `${CLANG} -O2 -g features.c`,
  `${CLANG} -m32 -O1 -gdwarf-4 -fPIC features.c`,
  "gcc -O1 -fno-asynchronous-unwind-tables media.c",
  "g++ -O0 templates.cpp",
];

for (const command of COMMANDS) {
  const [compiler, ...flags] = command.split(" ");
  needs(compiler, "as")(
    command,
    () => {
      const folder = new Folder();
      folder.succeed([
        compiler,
        "-S",
        "-w",
        ...flags.slice(0, -1),
        join(root, "tools/workloads", flags.at(-1)!),
        "-o",
        "a.s",
      ]);
      expectLikeGnuAs(readFileSync(folder.at("a.s")), flags.includes("-m32") ? 32 : 64);
    },
    120_000,
  );
}
