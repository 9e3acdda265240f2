import type { components } from "./schema";

type Schemas = components["schemas"];

/** A count of cut sets. Past 2^53 it arrives as a bigint, so that no digit is lost. */
export type Count = number | bigint;

/** A type as the API takes it: fields with defaults may be left out. */
export type Sent<Name extends keyof Schemas> = Schemas[Name];

type Filled<T> = T extends object
  ? {
      [Key in keyof T]-?: Key extends "count" | "holds_count"
        ? Exclude<T[Key], undefined> | bigint
        : Key extends "orders"
          ? Record<string, Count>
          : Filled<Exclude<T[Key], undefined>>;
    }
  : T;

/** A type as the API returns it, with every field present. Documents are the exception: see model/types. */
export type Received<Name extends keyof Schemas> = Filled<Schemas[Name]>;
