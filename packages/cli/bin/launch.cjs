/**
 * Starts the bundled command. A compiler runs the assembler once per file, so start-up counts: this is CommonJS, which
 * Node starts sooner than a module, and it takes the bundle's bytecode from a cache instead of compiling it.
 *
 * The first run under each Node makes that cache, beside the bundle or else in the user's cache folder. A cache that
 * is missing, stale or unwritable costs time and nothing else.
 */
"use strict";
const fs = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const bundleFolder = join(__dirname, "../bundle");
const bundlePath = join(bundleFolder, "tsas.cjs");

/** V8 refuses bytecode that was made by another version or under other flags, so each such setting has its own file. */
function cachePaths() {
  const { HOME, NODE_OPTIONS = "", XDG_CACHE_HOME } = process.env;
  const setting = [bundlePath, NODE_OPTIONS, ...process.execArgv].join(" ");
  let hash = 0;
  for (let i = 0; i < setting.length; i++) hash = (Math.imul(hash, 31) + setting.charCodeAt(i)) >>> 0;
  const name = `${process.version}-${process.arch}-${hash.toString(16)}.cache`;
  const userFolder = XDG_CACHE_HOME || (HOME && join(HOME, ".cache"));
  return userFolder ? [join(bundleFolder, name), join(userFolder, "tsas", name)] : [join(bundleFolder, name)];
}

/** Both files are read into one buffer in turn, since fresh memory costs more than the reading. */
let buffer = Buffer.allocUnsafeSlow(1 << 20);

function read(path) {
  const descriptor = fs.openSync(path, "r");
  try {
    const status = fs.fstatSync(descriptor);
    if (status.size > buffer.length) buffer = Buffer.allocUnsafeSlow(status.size);
    let size = 0;
    for (let count = 1; count > 0 && size < status.size; size += count) {
      count = fs.readSync(descriptor, buffer, size, status.size - size, size);
    }
    return { bytes: buffer.subarray(0, size), status };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** V8 checks only the length of the source that bytecode came from, so a cache ends with the bundle's stamp. */
function readCache(paths, stamp) {
  for (const path of paths) {
    try {
      const { bytes } = read(path);
      const split = bytes.length - stamp.length;
      if (split > 0 && bytes.toString("latin1", split) === stamp) return bytes.subarray(0, split);
    } catch {
      // Try the next place.
    }
  }
  return undefined;
}

function writeCache(paths, stamp, makeBytecode) {
  for (const path of paths) {
    const temporary = `${path}.${process.pid}`;
    try {
      fs.mkdirSync(join(path, ".."), { recursive: true });
      // Opened first, so that a place that cannot be written costs no warm-up.
      fs.writeFileSync(temporary, "");
    } catch {
      continue;
    }
    try {
      fs.writeFileSync(temporary, Buffer.concat([makeBytecode(), Buffer.from(stamp)]), { flush: true });
      fs.renameSync(temporary, path);
    } catch {
      fs.rmSync(temporary, { force: true });
    }
    return;
  }
}

/** Its stamp changes whenever it is written. */
function readBundle() {
  try {
    const { bytes, status } = read(bundlePath);
    const { ino, size, mtimeMs, ctimeMs } = status;
    // The bundle is all ASCII.
    return { source: bytes.toString("latin1"), stamp: `\n${ino} ${size} ${mtimeMs} ${ctimeMs}` };
  } catch (error) {
    fs.writeSync(2, `tsas: error: cannot read ${bundlePath} (${error.code})\n  help: run npm run build\n`);
    return process.exit(1);
  }
}

module.exports = function launch(args) {
  const { source, stamp } = readBundle();
  const paths = cachePaths();
  const cachedData = readCache(paths, stamp);
  const script = new Script(source, { filename: bundlePath, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require);
  const { main, warmUp } = bundle.exports;

  if (cachedData === undefined || script.cachedDataRejected) {
    writeCache(paths, stamp, () => {
      // V8 compiles a function when it is first called, and caches only what it has compiled.
      warmUp();
      return script.createCachedData();
    });
  }

  // Code that comes from a cache cannot use import() itself.
  const host = { gnuFolder: join(__dirname, "gnu"), importModule: (url) => import(url) };
  main(args, host).then((status) => process.exit(status));
};
