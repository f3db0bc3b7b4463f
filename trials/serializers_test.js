// Each library is first shown to need its line. If that part fails, drop the line.
import { freeze, registerOpaque, thaw } from "@scope/frozen-store";
import * as bson6 from "bson6";
import * as bson7 from "bson7";
import mongoose8 from "mongoose8";
import mongoose9 from "mongoose9";
import assert from "node:assert/strict";
import { fromJSON, toJSON } from "seroval";
import superjson from "superjson";
import { valueTrial } from "./support.js";

const sample = () => ({
  stock: new Map([["tea", { n: 3 }]]),
  tags: new Set(["new"]),
  since: new Date(0),
  bytes: Uint8Array.of(1, 2),
});

valueTrial(
  "superjson misreads frozen bytes, and keeps thawed ones",
  (stored) => {
    const copy = (value) => superjson.parse(superjson.stringify(value));
    const state = stored(sample());
    assert.deepEqual(copy(state), { ...sample(), bytes: { 0: 1, 1: 2 } });
    assert.deepEqual(copy(thaw(state)), sample());
  },
);

valueTrial(
  "seroval misreads or refuses frozen built-ins, and keeps thawed ones",
  (stored) => {
    const copy = (value) => fromJSON(toJSON(value));
    const state = stored(sample());
    assert(
      !(copy(state.stock) instanceof Map) && !(copy(state.tags) instanceof Set),
    );
    assert.throws(() => copy(state.since));
    assert.throws(() => copy(state.bytes));
    assert.deepEqual(copy(thaw(state)), sample());
  },
);

const HEX = "0123456789abcdef01234567";

function checkId({ BSON, ObjectId }, stored) {
  const id = stored(new ObjectId(HEX));
  assert(new ObjectId(HEX).equals(id) && id.equals(new ObjectId(HEX)));
  assert.equal(`${BSON.deserialize(BSON.serialize({ id })).id}`, HEX);
}

/** Stores a user's document, or what `prepare` makes of it, and reads it back as JSON. */
function checkUser(mongoose, stored, prepare = (user) => user) {
  const User = mongoose.models.User ??
    mongoose.model("User", { name: String, tags: [String] });
  const fields = { _id: HEX, name: "Ada", tags: ["new"] };
  const user = stored(prepare(new User(fields)));
  assert.deepEqual(JSON.parse(JSON.stringify(user)), fields);
}

const plain = (user) => user.toObject();

valueTrial(
  "BSON 7's ids and Mongoose 9's documents work as they are",
  (stored) => {
    checkId(bson7, stored);
    checkUser(mongoose9, stored);
    checkUser(mongoose9, stored, plain);
  },
);

Deno.test("BSON 6's ids and Mongoose 8's documents do not work frozen", () => {
  assert.throws(() => checkId(bson6, freeze), TypeError);
  assert.throws(() => checkUser(mongoose8, freeze), /accepted types/);
});

valueTrial(
  "BSON 6's ids and Mongoose 8's documents work after registerOpaque",
  (stored) => {
    registerOpaque(bson6.ObjectId);
    registerOpaque(mongoose8.Types.ObjectId);
    checkId(bson6, stored);
    checkUser(mongoose8, stored);
    checkUser(mongoose8, stored, plain);
  },
);
