/** The `js` blocks of a page. A comment after a call of `console.log` says what it prints. */
export function examplesIn(markdown: string) {
  return [...markdown.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => ({
    code,
    prints: [...code.matchAll(/console\.log\(.*\); \/\/ (.+)/g)].map(([, text]) => text.replace(/\s+/g, " ")),
  }));
}
