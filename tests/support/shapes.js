export function chain(depth, link = (next) => ({ next })) {
  let node = { end: true };
  for (let i = 0; i < depth; i++) node = link(node);
  return node;
}

/** 2 ** levels paths, through as many nodes as levels. */
export const doubling = (levels) => chain(levels, (n) => ({ l: n, r: n }));

export function depthOf(node) {
  let depth = 0;
  for (; node.next; node = node.next) depth++;
  return depth;
}
