import type { Kv } from "@deno/kv";
import type { KvLike } from "@scope/frozen-store/kv";

export const fits = (kv: Kv): KvLike => kv;
