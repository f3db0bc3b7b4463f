/** A frozen configuration, and `freezeParams` catching a side effect. */
import { freeze, freezeParams } from "@scope/frozen-store";

const settings = {
  endpoint: new URL("https://api.example.com/v1"),
  retryDelays: [800, 200, 400],
};

const config = freeze(settings, {
  onUpdate: (write) => console.log(`Rejected: ${write.message}`),
});

/** Code that you don't own: it adds a parameter to the URL that it was lent. */
function sign(url: URL): string {
  url.searchParams.set("token", "secret");
  return url.href;
}

sign(config.endpoint);
console.log(`The endpoint is still ${config.endpoint}`);

// `sort` reorders the caller's array, which a function like this must not do.
const median = freezeParams(
  (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1],
  { onUpdate: "throw" },
);

try {
  median(settings.retryDelays);
} catch (error) {
  console.log(`Caught ${error}`);
}
console.log(`The delays are still ${settings.retryDelays}`);
