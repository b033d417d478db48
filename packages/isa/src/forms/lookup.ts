/** A table by name that inherits no names, such as `constructor`. It costs less to set up than a Map. */
export function lookup<Value>(entries: Record<string, Value>): Readonly<Record<string, Value>> {
  return Object.setPrototypeOf(entries, null);
}
