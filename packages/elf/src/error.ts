/** The one error that this package throws: for a misused writer or builder, and for a file that it cannot read. */
export class ElfError extends Error {
  override readonly name = "ElfError";
}

/** A name for a message: quoted, with control characters escaped. */
export function quote(name: unknown): string {
  return typeof name === "string" ? JSON.stringify(name) : String(name);
}
