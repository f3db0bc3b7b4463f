import { type Mutator, rejecting } from "../writes/mutators.ts";
import type { KindsByPrototype } from "./kind.ts";
import { forwarding, hiddenStorage } from "./native.ts";

const onCopy: Mutator<object> = ["a copy, new URLSearchParams(params),"];

export const URLS: KindsByPrototype = [
  [URL.prototype, {
    ...hiddenStorage(URL.prototype, String, forwarding(URL.prototype)),
    copy: (url: URL) => new URL(url.href),
    state: (url: URL) => [url.href],
  }],
  [URLSearchParams.prototype, {
    ...hiddenStorage(
      URLSearchParams.prototype,
      String,
      forwarding(URLSearchParams.prototype),
      rejecting({ append: onCopy, delete: onCopy, set: onCopy, sort: onCopy }),
    ),
    copy: (params: URLSearchParams) => new URLSearchParams([...params]),
    state: (params: URLSearchParams) => [String(params)],
  }],
];
