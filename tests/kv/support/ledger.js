/** The state and reducer that the tests share with their child processes. */
export const KEY = ["ledger"];

export const initialState = {
  /** The id of every `add`, in order, so that a lost or doubled one shows. */
  ids: [],
  seats: {},
  untouched: { rows: [{ n: 1 }, { n: 2 }] },
  padding: "",
};

export function reducer(state, action) {
  switch (action.type) {
    case "add": {
      const { id, bytes } = action;
      const padding = bytes ? "".padEnd(bytes, `${id} `) : state.padding;
      return { ...state, ids: [...state.ids, id], padding };
    }
    case "book":
      if (action.seat in state.seats) throw new Error("The seat is taken");
      return { ...state, seats: { ...state.seats, [action.seat]: action.by } };
    case "free":
      return { ...state, seats: {} };
    case "tick": {
      const { rows } = state.untouched;
      const row = { ...rows[action.index], n: action.n };
      return { ...state, untouched: { rows: rows.with(action.index, row) } };
    }
    case "run":
      return action.run(state);
    default:
      return state;
  }
}

/** Within a few commits of this size, the log is due for compaction. */
export const MEDIUM = 70_000;
/** A change of this size does not fit in one atomic operation. */
export const LARGE = 900_000;

export const add = (id, bytes) => ({ type: "add", id, bytes });
export const book = (seat, by) => ({ type: "book", seat, by });
export const tick = (index, n) => ({ type: "tick", index, n });
export const run = (run) => ({ type: "run", run });
export const put = (value) => run((state) => ({ ...state, value }));
