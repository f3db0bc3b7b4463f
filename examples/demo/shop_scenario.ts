import { createSlice, type PayloadAction } from "@scope/frozen-store";
import type { Scenario } from "./scenario.ts";

const initialState = {
  products: new Map([
    ["tea", { price: 450, stock: 12 }],
    ["pot", { price: 2900, stock: 3 }],
    ["cup", { price: 800, stock: 40 }],
  ]),
  orders: [{ sku: "cup", count: 2, placed: new Date(0), shipped: false }],
  settings: { currency: "EUR", ratings: [5, 3, 4] },
};

type Shop = typeof initialState;

const shop = createSlice({
  name: "shop",
  initialState,
  reducers: {
    ordered(state, action: PayloadAction<{ sku: string; placed: Date }>) {
      state.products.get(action.payload.sku)!.stock--;
      state.orders.push({ ...action.payload, count: 1, shipped: false });
    },
    shipped(state, action: PayloadAction<number>) {
      state.orders[action.payload].shipped = true;
    },
  },
});

export function shopScenario(): Scenario<Shop> {
  const { ordered, shipped } = shop.actions;
  return {
    title: "A small shop",
    initialState,
    // Typed as mutable, like an app that has yet to adopt Frozen<T>, so that
    // the compiler lets the mistakes below through.
    reducer: shop.reducer as unknown as Scenario<Shop>["reducer"],
    updates: [
      ["order a pot", ordered({ sku: "pot", placed: new Date() })],
      ["ship the first order", shipped(0)],
    ],
    strayWrites: [
      (state) => state.orders[1].shipped = true,
      (state) => state.settings.ratings.sort(),
      (state) => state.products.delete("tea"),
      (state) => state.orders[0].placed.setFullYear(2000),
    ],
  };
}
