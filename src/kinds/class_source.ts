// What reflection cannot see of a class or a function, its source text shows.

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/;
// A slash starts a regular expression only where a value may start.
const REGEXP =
  /\/(?<=(?:[(,=:[!&|?{};>]|[^+]\+|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//;
const TOKEN = new RegExp(
  [COMMENT, STRING, REGEXP, /[`{}]/].map((part) => part.source).join("|"),
  "g",
);
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$])*(`|\$\{)?/y;

export function sourceOf(fn: unknown): string {
  return typeof fn === "function" ? Function.prototype.toString.call(fn) : "";
}

export function isNative(source: string): boolean {
  return /\[native code\]\s*\}$/.test(source);
}

/** `source` without comments, strings, regular expressions and template text. */
function codeOf(source: string): string {
  let code = "";
  /** For each open brace, whether it is the `${` of a template. */
  const braces: boolean[] = [];
  for (let at = 0;;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(source);
    code += source.slice(at, token?.index) + (token?.[0] === "}" ? ";" : " ");
    if (!token) return code;
    at = TOKEN.lastIndex;
    if (token[0] === "{") braces.push(false);
    if (token[0] === "`" || token[0] === "}" && braces.pop()) {
      TEMPLATE_TEXT.lastIndex = at;
      if (TEMPLATE_TEXT.exec(source)![1] === "${") braces.push(true);
      at = TEMPLATE_TEXT.lastIndex;
    }
  }
}

/** Whether instances of a class have `#private` members, which a copy would lack. */
export function hasPrivateMembers(source: string): boolean {
  const code = codeOf(source);
  const statics = [
    ...code.matchAll(
      /\bstatic\s*(?:async|get|set|accessor)?[\s*]*(#[^\s=;(]+)/g,
    ),
  ].map((match) => match[1]);
  // The helpers are what TypeScript, Babel, SWC and esbuild compile `#x` to.
  return /__classPrivateField|_class_?private_?field|__private(Add|Get)/i
    .test(code) ||
    !!code.match(/#[\p{ID_Continue}$]+/gu)?.some((name) =>
      !statics.includes(name)
    );
}

/**
 * Whether `fn`, found in `instance`, is tied to it for good: a bound method, or
 * an arrow function that uses `this`. `direct` says that it is the instance's
 * own property; deeper ones count only if the class made them.
 */
export function isTiedTo(
  fn: () => unknown,
  instance: object,
  classSource: string,
  direct: boolean,
): boolean {
  const source = sourceOf(fn);
  if (isNative(source)) {
    const method = /^bound (.*)/.exec(fn.name)?.[1];
    return method !== undefined &&
      (/\.bind\([^)]*\bthis\b/.test(classSource) ||
        direct && method in Object.getPrototypeOf(instance));
  }
  return (direct || classSource.includes(source)) && isArrowOnThis(source);
}

/** Whether `source` is that of an arrow function that uses `this`. */
export function isArrowOnThis(source: string): boolean {
  return /^(async\s*)?(\(|[^\s({]+\s*=>)/.test(source) &&
    /\b(this|super)\b/.test(codeOf(source));
}
