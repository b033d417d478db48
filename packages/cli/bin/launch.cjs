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

/** V8 checks only the length of the source that bytecode came from, so a cache ends with a whole copy to compare. */
function readCache(paths, source) {
  for (const path of paths) {
    try {
      const cache = fs.readFileSync(path);
      const split = cache.length - source.length;
      if (split > 0 && source.equals(cache.subarray(split))) return cache.subarray(0, split);
    } catch {
      // Try the next place.
    }
  }
  return undefined;
}

function writeCache(paths, source, makeBytecode) {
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
      fs.writeFileSync(temporary, Buffer.concat([makeBytecode(), source]), { flush: true });
      fs.renameSync(temporary, path);
    } catch {
      fs.rmSync(temporary, { force: true });
    }
    return;
  }
}

function readBundle() {
  try {
    return fs.readFileSync(bundlePath);
  } catch (error) {
    fs.writeSync(2, `tsas: error: cannot read ${bundlePath} (${error.code})\n  help: run npm run build\n`);
    return process.exit(1);
  }
}

module.exports = function launch(args) {
  const source = readBundle();
  const paths = cachePaths();
  const cachedData = readCache(paths, source);
  const script = new Script(`(function (module, require) {${source}\n})`, { filename: bundlePath, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require);
  const { main, warmUp } = bundle.exports;

  if (cachedData === undefined || script.cachedDataRejected) {
    writeCache(paths, source, () => {
      // V8 compiles a function when it is first called, and caches only what it has compiled.
      warmUp();
      return script.createCachedData();
    });
  }

  // Code that comes from a cache cannot use import() itself.
  const host = { gnuFolder: join(__dirname, "gnu"), importModule: (url) => import(url) };
  main(args, host).then((status) => process.exit(status));
};
