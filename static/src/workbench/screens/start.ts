/** What the server says about this page as it sends it. */

import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import type { Account } from "../people/account-menu";

interface Start {
  screen?: string;
  account?: Account | null;
  /** Where to go after signing in. */
  next?: string;
  /** What the provider of single sign-on is called, if there is one. */
  provider?: string;
  /** The secret of an invitation or a password reset, and whose password that is. */
  key?: string;
  username?: string;
}

export const start: Start = JSON.parse(document.getElementById("app")?.dataset.start ?? "{}");

export const account = signal(start.account ?? null);

/** Whole pages outside the editor, by the name that the server gives in `start.screen`. */
export type Screens = Record<string, ComponentType>;
