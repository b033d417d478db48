/** Source as the command handles it for cpp, m4 and listings: a string with a character for each byte. */

/** `# 12 "file"` or `#line 12`: the number, and the name in its quotes. */
export const LINE_MARKER = /^#(?:line)? +(\d+)(?: +(".*")[ \d]*)?$/;

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** Undoes the ways of saving a file that cpp and m4 do not know. */
export function plainText(bytes: Buffer): string {
  const mark = bytes.length >= 2 ? bytes.readUInt16LE(0) : 0;
  const whole = bytes.subarray(0, bytes.length & ~1);
  if (mark === 0xfeff) bytes = Buffer.from(whole.toString("utf16le"));
  if (mark === 0xfffe) bytes = Buffer.from(Buffer.from(whole).swap16().toString("utf16le"));
  return latin1(bytes)
    .replace(/^\xef\xbb\xbf|\x1a\s*$/g, "")
    .replace(/\r\n?/g, "\n");
}

export function toBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function fromBytes(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}

/** A file name as a line marker has it. */
export function quoteName(name: string): string {
  return `"${toBytes(name).replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

export function unquoteName(quoted: string): string {
  const unescape = (_: string, escaped: string): string =>
    escaped.length === 3 ? String.fromCharCode(parseInt(escaped, 8)) : escaped === "n" ? "\n" : escaped;
  return fromBytes(quoted.slice(1, -1).replace(/\\([0-7]{3}|.)/g, unescape));
}
