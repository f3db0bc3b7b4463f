// Tells the errors that certainly had no effect, and would come again, from all
// others. An error that is not known here is tried again, which is always safe.
import { BackendRefusal, reasonOf } from "../errors.ts";

const CHECK_LOGIN = "check the user and the password";
const CHECK_DATABASE = "create the database, or correct its name";
const NO_TRANSACTION = "run the queries on a pool, outside any transaction";
const NO_PREPARE = "switch prepared statements off behind this pooler";

/** By SQLSTATE, or else by its class, which is its first two characters. */
const ADVICE_BY_STATE = new Map([
  ["0A", "check the versions of frozen-store and PostgreSQL"],
  ["22", "pass the statement and its parameters on unchanged"],
  ["23", "remove the constraint from the table"],
  ["25006", "connect to a primary that takes writes"],
  ["25P02", NO_TRANSACTION],
  ["26000", NO_PREPARE],
  ["28", CHECK_LOGIN],
  ["2D000", NO_TRANSACTION],
  ["3D", CHECK_DATABASE],
  ["3F", "put a schema that the role may use on its search_path"],
  ["42501", "grant the role that privilege"],
  ["42703", "choose a table that nothing else uses"],
  ["42P02", "pass the parameters on to the driver"],
  ["42P05", NO_PREPARE],
  ["42", "use PostgreSQL 13 or later, and a table that nothing else uses"],
  ["54", "use a shorter key"],
]);

/** What drivers and PgBouncer say, with no telling SQLSTATE, before they send a statement. */
const ADVICE_BY_MESSAGE: [pattern: RegExp, advice: string][] = [
  [/^SASL: .* password must be|authentication failed/, CHECK_LOGIN],
  [/^no such database/, CHECK_DATABASE],
  [/^bind message supplies/, "pass the parameters on to the driver"],
  [
    /pool after calling end|CONNECTION_ENDED|^PGlite is closed/,
    "close the store before the driver",
  ],
];

const PROTOCOL_VIOLATION = "08P01";
const DISK_FULL = "53100";

/** The server's error and its SQLSTATE, wherever the driver or a query builder has put them. */
function unwrap(thrown: unknown): { error: unknown; state?: string } {
  for (const error of [thrown, Object(thrown).cause]) {
    const { code, errno, fields } = Object(error);
    const state = [code, errno, fields?.code]
      .find((text) => typeof text === "string" && /^\d[\dA-Z]{4}$/.test(text));
    if (state) return { error, state };
  }
  return { error: thrown };
}

export function sqlStateOf(thrown: unknown): string | undefined {
  return unwrap(thrown).state;
}

function adviceFor(error: unknown, state?: string): string | undefined {
  const { message, severity } = Object(error);
  // A disk that fills during the commit is a PANIC, whose outcome is open.
  if (state === DISK_FULL && severity === "ERROR") {
    return "free some space on the server";
  }
  if (!state || state === PROTOCOL_VIOLATION) {
    const [, advice] = ADVICE_BY_MESSAGE.find(([pattern]) =>
      typeof message === "string" && pattern.test(message)
    ) ?? [];
    return advice;
  }
  return ADVICE_BY_STATE.get(state) ?? ADVICE_BY_STATE.get(state.slice(0, 2));
}

export function refusal(reason: string, cause?: unknown): BackendRefusal {
  const message = `Cannot use PostgreSQL: ${reason}`;
  return new BackendRefusal(message, cause === undefined ? {} : { cause });
}

/** A refusal if `thrown` is one, and otherwise `thrown` itself. */
export function classify(thrown: unknown): unknown {
  const { error, state } = unwrap(thrown);
  const advice = adviceFor(error, state);
  return advice ? refusal(`${reasonOf(error)}; ${advice}`, thrown) : thrown;
}
