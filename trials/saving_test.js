import {
  applyPatches,
  deserialize,
  diff,
  registerOpaque,
  serialize,
} from "@scope/frozen-store";
import { TZDate } from "@date-fns/tz";
import Big from "big.js";
import Decimal from "decimal.js";
import { DateTime } from "luxon";
import assert from "node:assert/strict";
import { valueTrial } from "./support.js";

registerOpaque(Big);
registerOpaque(DateTime);

const Precise = Decimal.clone({ precision: 40 });
const classes = {
  Decimal,
  Precise,
  Big: { class: Big, save: String, load: Big },
  DateTime: {
    class: DateTime,
    save: (date) => [date.toMillis(), date.zoneName],
    load: ([time, zone]) => DateTime.fromMillis(time, { zone }),
  },
  TZDate: {
    class: TZDate,
    save: (date) => [date.getTime(), date.timeZone],
    load: ([time, zone]) => new TZDate(time, zone),
  },
};
const viaText = (value) =>
  deserialize(serialize(value, { classes }), { classes });

valueTrial(
  "a listed Decimal is saved as it is, with its precision",
  (stored) => {
    const [plain, precise, nan] = viaText(
      stored([new Decimal("-7.25"), new Precise(1), new Decimal(NaN)]),
    );
    assert.equal(`${plain.plus(2)}`, "-5.25");
    assert.equal(precise.div(3).precision(), 40);
    assert(nan.isNaN());
  },
);

valueTrial(
  "big.js, Luxon and TZDate are saved through save and load",
  (stored) => {
    const { big, luxon, zoned } = viaText(stored({
      big: Big("-7.25"),
      luxon: DateTime.fromMillis(0, { zone: "Asia/Tokyo" }),
      zoned: new TZDate(0, "Asia/Tokyo"),
    }));
    assert.equal(`${big.mod(2)}`, "-1.25");
    assert.deepEqual([luxon.hour, luxon.weekday], [9, 4]);
    assert.equal(zoned.getHours(), 9);
  },
);

valueTrial("patches carry a change to each of them through text", (stored) => {
  const make = (n) =>
    stored({
      decimal: new Decimal(n).div(8),
      big: Big(n),
      luxon: DateTime.utc(2000 + n),
      zoned: new TZDate(0, n > 1 ? "Asia/Tokyo" : "UTC"),
    });
  const [before, after] = [make(1), make(2)];
  const replica = applyPatches(viaText(before), viaText(diff(before, after)));
  assert.equal(JSON.stringify(replica), JSON.stringify(after));
  assert.equal(`${replica.decimal.times(4)}`, "1");
});
