// What the views of an audit serve in place of the methods of arrays, maps and sets.
import type { Method } from "../nodes/array_reads.ts";
import { relays } from "../nodes/relays.ts";
import { findCallSite } from "../writes/call_site.ts";
import { arrayMutatorTable } from "../writes/mutators.ts";
import type { Watched } from "./watched.ts";

type NativeKeyed = Map<unknown, unknown> | Set<unknown>;
type AuditedCallback = (...args: unknown[]) => unknown;
/** Does the work of the method `native` for a view. */
type Body = (self: Watched, native: Method, args: unknown[]) => unknown;

/** Each native method, with its replacement. */
type Methods = Map<unknown, Method>;

export const watchedByView: WeakMap<object, Watched> =
  /* @__PURE__ */ new WeakMap();

/** Runs the method through the view, which shows the items to a callback and notes the writes. */
const mutateArray: Body = (self, native, args) => {
  const { isInCall } = self;
  self.isInCall = true;
  try {
    return native.apply(self.shown, args);
  } finally {
    self.isInCall = isInCall;
  }
};

/** An array may hold a node or its view, and a caller may have either. */
const search: Body = ({ node, audit: { unwrap } }, native, args) =>
  native.apply((node as unknown[]).map(unwrap), args.map(unwrap));

/** `key` as a collection holds it: one that a reducer copied has views for keys. */
function heldKey({ node, audit }: Watched, key: unknown): unknown {
  const view = audit.show(key);
  return (node as NativeKeyed).has(view) ? view : audit.unwrap(key);
}

const lookUp: Body = (self, native, [given]) => {
  const key = heldKey(self, given);
  return self.child(native.call(self.node, key), key);
};

const mutateKeyed: Body = (self, native, [given, value]) => {
  const key = heldKey(self, given);
  const result = native.call(self.node, key, self.audit.unwrap(value));
  self.snapshot?.noteEntry(key);
  return result === self.node ? self.shown : self.child(result, key);
};

function* entriesOf(self: Watched): Generator<[unknown, unknown]> {
  for (const [key, value] of (self.node as NativeKeyed).entries()) {
    yield [self.child(key, key), self.child(value, key)];
  }
}

function* keysOf(self: Watched): Generator<unknown> {
  for (const key of (self.node as NativeKeyed).keys()) {
    yield self.child(key, key);
  }
}

function* valuesOf(self: Watched): Generator<unknown> {
  for (const [, value] of entriesOf(self)) yield value;
}

/** A generator would end when a loop leaves it, but a native iterator goes on. */
const iterating =
  (items: (self: Watched) => Generator<unknown>): Body => (self) =>
    Object.defineProperty(items(self), "return", { value: undefined });

const forEach: Body = (self, native, [callback, thisArg]) => {
  // The native method has the error for this.
  if (typeof callback !== "function") return native.call(self.node, callback);
  for (const [key, value] of entriesOf(self)) {
    (callback as AuditedCallback).call(thisArg, value, key, self.shown);
  }
};

/** For `union` and its like, which need a real set. */
const onCopy: Body = (self, native, args) =>
  native.apply(new Set(keysOf(self)), args);

/** Adds the replacement of a method that the runtime has. With `instead`, its calls are reported. */
function replace(
  methods: Methods,
  proto: object,
  key: string,
  body: Body,
  instead?: string,
): void {
  const native: Method | undefined = Reflect.get(proto, key);
  if (!native) return;
  function entry(this: object, ...args: unknown[]): unknown {
    const self = watchedByView.get(this);
    if (!self) return native!.apply(this, args);
    if (instead && self.path) {
      self.audit.report(self, {
        operation: "call",
        key,
        args: [...args],
        site: findCallSite(entry),
        advice: `use ${instead} instead`,
      });
    }
    return body(self, native!, args);
  }
  relays.add(entry).add(body);
  methods.set(native, entry);
}

function arrayMethods(): Methods {
  const methods: Methods = new Map();
  const mutators = arrayMutatorTable("[...array, item]");
  for (const [key, [instead]] of Object.entries(mutators)) {
    replace(methods, Array.prototype, key, mutateArray, instead);
  }
  for (const key of ["includes", "indexOf", "lastIndexOf"]) {
    replace(methods, Array.prototype, key, search);
  }
  return methods;
}

const KEYED_READS: Record<string, Body> = {
  get: lookUp,
  has: lookUp,
  entries: iterating(entriesOf),
  keys: iterating(keysOf),
  values: iterating(valuesOf),
  forEach,
};
const KEYED_MUTATORS = [
  "set",
  "add",
  "delete",
  "clear",
  "getOrInsert",
  "getOrInsertComputed",
];
const SET_ALGEBRA = [
  "union",
  "intersection",
  "difference",
  "symmetricDifference",
  "isSubsetOf",
  "isSupersetOf",
  "isDisjointFrom",
];

/** `Symbol.iterator` needs no entry: natively, it is the same function as `entries` or `values`. */
function keyedMethods(proto: object, instead: string): Methods {
  const methods: Methods = new Map();
  for (const [key, body] of Object.entries(KEYED_READS)) {
    replace(methods, proto, key, body);
  }
  for (const key of KEYED_MUTATORS) {
    replace(methods, proto, key, mutateKeyed, instead);
  }
  for (const key of SET_ALGEBRA) replace(methods, proto, key, onCopy);
  return methods;
}

let byPrototype: Map<object, Methods> | undefined;

/** The replacements for the methods of `node`, if it is an array, a map or a set. */
export function methodsFor(node: object): Methods | undefined {
  byPrototype ??= new Map<object, Methods>([
    [Array.prototype, arrayMethods()],
    [Map.prototype, keyedMethods(Map.prototype, "a copy, new Map(map),")],
    [Set.prototype, keyedMethods(Set.prototype, "a copy, new Set(set),")],
  ]);
  return byPrototype.get(Object.getPrototypeOf(node));
}
