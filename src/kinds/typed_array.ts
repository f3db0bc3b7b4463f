import { wrapperOf } from "../nodes/mark.ts";
import { itself, methodTable, type Slots } from "../nodes/properties.ts";
import {
  rejecting,
  rejectingAll,
  SEQUENCE_MUTATORS,
} from "../writes/mutators.ts";
import { CHILDLESS, type KindsByPrototype, type NativeKind } from "./kind.ts";
import { forwarding } from "./native.ts";

const TypedArray = Object.getPrototypeOf(Uint8Array);

const ON_COPY = "a copy from slice()";

/** The real array behind a stand-in or a view. */
const bytesOf = (array: object) =>
  (wrapperOf(array)?.data ?? array) as Uint8Array;

const shared = methodTable(
  forwarding(TypedArray.prototype),
  rejecting(SEQUENCE_MUTATORS),
  rejecting({ set: ["with(), or a copy from slice(),"] }),
  {
    // Natively, these two share the storage.
    get buffer() {
      return bytesOf(this).buffer.slice(0);
    },
    subarray(begin?: number, end?: number) {
      const part = bytesOf(this).subarray(begin, end);
      return wrapperOf(this)!.child(part, "subarray");
    },
  },
);

const nothingWritten = () => ({ read: 0, written: 0 });

function methodsOf({ prototype, name }: Uint8ArrayConstructor): Slots {
  // `setFromHex` and its like, where the runtime has them.
  const decoders = rejectingAll(prototype, /^set/, [ON_COPY, nothingWritten]);
  const methods = methodTable(shared, forwarding(prototype), decoders);
  return Object.assign(methods, { [Symbol.toStringTag]: name });
}

function typedArrayKind(
  methods: Slots,
  copy: (array: Uint8Array) => object,
): NativeKind {
  return {
    form: "native",
    indexed: true,
    propertiesOf: itself,
    methods,
    copy,
    state: (array: Uint8Array) => array,
    ...CHILDLESS,
  };
}

// By name, since runtimes differ in which of them they have.
const CLASS_NAMES = [
  "Int8Array",
  "Uint8Array",
  "Uint8ClampedArray",
  "Int16Array",
  "Uint16Array",
  "Int32Array",
  "Uint32Array",
  "Float16Array",
  "Float32Array",
  "Float64Array",
  "BigInt64Array",
  "BigUint64Array",
];

export const TYPED_ARRAYS: KindsByPrototype = CLASS_NAMES
  .flatMap((name) => Reflect.get(globalThis, name) ?? [])
  .map((Class: Uint8ArrayConstructor) => [
    Class.prototype,
    typedArrayKind(methodsOf(Class), (array) => new Class(array)),
  ]);

/** The kind of Node's `Buffer`, or of the browsers' package, if `proto` is its prototype. */
export function bufferKind(proto: object | null): NativeKind | undefined {
  if (!proto || !Object.hasOwn(proto, "readUInt8")) return;
  if (!(proto instanceof Uint8Array)) return;
  // Not `Buffer.from`, whose small results share their storage with other buffers.
  const copy = (bytes: Uint8Array): Uint8Array =>
    Object.setPrototypeOf(new Uint8Array(bytes), proto);
  const reads = forwarding(proto) as Record<string, () => unknown>;
  for (
    const key of ["equals", "compare", "includes", "indexOf", "lastIndexOf"]
  ) {
    const read = reads[key];
    // These take another buffer, which has to be a real one.
    reads[key] = function (this: object, ...args: unknown[]) {
      const real = args.map((arg) =>
        arg instanceof Uint8Array ? bytesOf(arg) : arg
      );
      return Reflect.apply(read, this, real);
    };
  }
  const methods = methodTable(
    methodsOf(Uint8Array),
    reads,
    rejectingAll(proto, /^write|Write$/, [ON_COPY, () => 0]),
    rejectingAll(proto, /^(fill|swap)/, [ON_COPY, itself]),
    // Natively, `slice`, `subarray` and `parent` all share the storage.
    {
      subarray: shared.subarray,
      slice(begin?: number, end?: number) {
        return copy(bytesOf(this).subarray(begin, end));
      },
      get parent() {
        return Reflect.get(this, "buffer");
      },
    },
  );
  methods[Symbol.toStringTag] = "Uint8Array";
  return typedArrayKind(methods, copy);
}
