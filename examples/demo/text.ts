/** Escapes line breaks, and all else that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(
    /[\p{C}\u2028\u2029]/gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
}

/** One step of a path, as code would write it. */
export function step(key: unknown): string {
  if (typeof key !== "string") return `[${key}]`;
  return /^[a-z_$][\w$]{0,39}$/i.test(key)
    ? `.${key}`
    : `[${printable(JSON.stringify(key.replace(/^(.{40}).+/su, "$1...")))}]`;
}
