#!/usr/bin/env node
/**
 * Starts the bundled command. A compiler runs the assembler once per file, so start-up counts: this is one file of
 * CommonJS, which Node starts sooner than a module, and it takes bytecode from caches instead of compiling it.
 *
 * The first run under each Node makes those caches, beside the bundle or else in the user's cache folder. A cache that
 * is missing, stale, damaged or unwritable costs time and nothing else.
 *
 * V8 trusts bytecode blindly: it checks only its own version and flags, and the length of the source. So a cache holds
 * its script's stamp, and then the bytecode twice. Comparing two copies takes less time than loading one of Node's
 * modules that can make a checksum, or than making one in JavaScript that has not been optimised.
 */
"use strict";
const fs = require("node:fs");
const { Script } = require("node:vm");

const CORE = "./tsas.cjs";
/** Parts are small and few runs need one, so only the core and the engine have caches. */
const layerOf = (name) => (name === CORE ? "core" : name.startsWith("./engine-") ? "engine" : undefined);
const bundleFolder = `${__dirname.slice(0, -"bin".length)}bundle`;
const args = process.argv.slice(2);
/** Each has its own caches, since loading bytecode that is never run costs much. A wrong guess costs only time. */
const dialect = ["--dialect=gnu", "gnu", "--serve"].some((word) => args.includes(word)) ? "gnu" : "solaris";

/** V8 refuses bytecode that was made by another version or under other flags, so each such setting has its own file. */
function cacheName(layer) {
  const setting = [bundleFolder, process.env.NODE_OPTIONS ?? "", ...process.execArgv].join(" ");
  let hash = 0;
  for (let i = 0; i < setting.length; i++) hash = (Math.imul(hash, 31) + setting.charCodeAt(i)) >>> 0;
  return `${layer}-${dialect}-${process.version}-${process.arch}-${hash.toString(16)}.cache`;
}

function cacheFolders() {
  const { HOME, XDG_CACHE_HOME } = process.env;
  return XDG_CACHE_HOME || HOME ? [bundleFolder, `${XDG_CACHE_HOME || `${HOME}/.cache`}/tsas`] : [bundleFolder];
}

/** All is read into one buffer in turn, since fresh memory costs more than the reading. */
let buffer = Buffer.allocUnsafeSlow(1 << 21);
const PIECE = 1 << 16;

/** `use` also gets a stamp, which changes whenever the file is written. Its length keeps what follows it aligned. */
function withFile(path, use) {
  const descriptor = fs.openSync(path, "r");
  try {
    // As the command asks too, so that Node compiles only one of its two kinds of answer.
    const { ino, size, mtimeNs, ctimeNs } = fs.fstatSync(descriptor, { bigint: true });
    return use(descriptor, Number(size), `${ino} ${size} ${mtimeNs} ${ctimeNs}`.padEnd(128));
  } finally {
    fs.closeSync(descriptor);
  }
}

function readInto(bytes, descriptor, size) {
  for (let done = 0, count; done < size; done += count) {
    count = fs.readSync(descriptor, bytes, done, size - done, done);
    if (count === 0) throw Object.assign(new Error("the file has been cut short"), { code: "EOF" });
  }
  return bytes;
}

/** Gives the buffer, with room for a piece behind what has been read. */
function readStart(descriptor, size) {
  if (size + PIECE > buffer.length) buffer = Buffer.allocUnsafeSlow(size + PIECE);
  return readInto(buffer, descriptor, size);
}

function withFileOfBundle(name, use) {
  const path = bundleFolder + name.slice(1);
  try {
    return withFile(path, use);
  } catch (error) {
    fs.writeSync(2, `tsas: error: cannot read ${path} (${error.code})\n  help: run npm run build\n`);
    return process.exit(1);
  }
}

function readBinary(name, allocate = (size) => new Uint8Array(size)) {
  return withFileOfBundle(name, (descriptor, size) => readInto(allocate(size), descriptor, size));
}

/** The scripts are all ASCII. */
function readScript(name) {
  return withFileOfBundle(name, (descriptor, size, stamp) => ({
    source: readStart(descriptor, size).toString("latin1", 0, size),
    stamp,
  }));
}

function readBytecode(descriptor, fileSize, stamp) {
  const length = (fileSize - stamp.length) / 2;
  const end = stamp.length + length;
  if (!(length > 0) || readStart(descriptor, end).toString("latin1", 0, stamp.length) !== stamp) return undefined;
  for (let at = stamp.length; at < end;) {
    const count = fs.readSync(descriptor, buffer, end, Math.min(PIECE, end - at), at + length);
    if (count === 0 || buffer.compare(buffer, at, at + count, end, end + count) !== 0) return undefined;
    at += count;
  }
  return buffer.subarray(stamp.length, end);
}

function readCache(name, stamp) {
  for (const folder of cacheFolders()) {
    try {
      const bytecode = withFile(`${folder}/${name}`, (descriptor, size) => readBytecode(descriptor, size, stamp));
      if (bytecode !== undefined) return bytecode;
    } catch {
      // Try the next place.
    }
  }
  return undefined;
}

/** The files of the bundle that have been started. */
const files = new Map();

/** A file says what it `shares` with the others, and the core and the engine have `doors`: modules to be called from outside. */
function start(name) {
  const { source, stamp } = readScript(name);
  const layer = layerOf(name);
  const cachedData = layer && readCache(cacheName(layer), stamp);
  const script = new Script(source, { filename: bundleFolder + name.slice(1), cachedData });
  const isFromCache = cachedData !== undefined && !script.cachedDataRejected;
  const file = { script, stamp, isFromCache, shares: () => ({}), exports: undefined, doors: undefined };
  files.set(name, file);
  // The next run then makes both caches again.
  if (layer === "engine" && !isFromCache && files.get(CORE).isFromCache) removeCache(cacheName("core"));
  script.runInThisContext()(
    requireFromBundle,
    (shares) => (file.shares = shares),
    (doors) => (file.doors = doors),
    readBinary,
  );
  return file;
}

function requireFromBundle(request) {
  if (!request.startsWith("./")) return require(request);
  const [name, door] = request.split("#");
  const file = files.get(name) ?? start(name);
  return door === undefined ? (file.exports ??= file.shares()) : file.doors[door];
}

function removeCache(name) {
  for (const folder of cacheFolders()) {
    try {
      fs.unlinkSync(`${folder}/${name}`);
    } catch {
      // It is in the other place, or is not ours to remove.
    }
  }
}

/** It is asked first, so that a place that cannot be written costs no warm-up. */
function canWriteTo(folder) {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

async function writeCaches(core, host) {
  const folder = cacheFolders().find(canWriteTo);
  if (folder === undefined) return;
  const temporary = `${folder}/${cacheName("core")}.${process.pid}`;
  try {
    for (const layer of ["core", "engine"]) {
      // V8 compiles a function when it is first called, and caches only what it has compiled.
      await core.warmUp(layer, dialect, temporary, host);
      const [, { script, stamp }] = [...files].find(([each]) => layerOf(each) === layer);
      const bytecode = script.createCachedData();
      fs.writeFileSync(temporary, Buffer.concat([Buffer.from(stamp), bytecode, bytecode]));
      fs.renameSync(temporary, `${folder}/${cacheName(layer)}`);
    }
  } catch {
    fs.rmSync(temporary, { force: true });
  }
}

async function launch() {
  // Code that comes from a cache cannot use import() itself.
  const host = { launcher: __filename, importModule: (url) => import(url) };
  const { doors, isFromCache } = start(CORE);
  if (!isFromCache) await writeCaches(doors[0], host);
  process.exit(await doors[0].main(args, host));
}

launch();
