import { Braces, LogOut, UserRound, Users } from "lucide-preact";
import { ApiError, api } from "../../api/client";
import type { Received } from "../../api/types";
import { confirmDialog } from "../../ui/overlays/dialog";
import { MenuButton, type MenuItem } from "../../ui/overlays/menu";
import { toastError } from "../../ui/overlays/toast";
import { themeChoices } from "../../ui/theme";
import { Avatar, type Person } from "./people";

export interface Account extends Person {
  admin: boolean;
}

export const signInUrl = (): string => `/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`;

export async function signOut(): Promise<void> {
  try {
    const { has_password } = await api.get<Received<"Account">>("/me");
    const message =
      "You have no password, so you will need a new link to get back in. You can set one on your account page.";
    if (!has_password && !(await confirmDialog({ title: "Sign out?", message, action: "Sign out" }))) return;
    await api.delete("/session");
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) return toastError(error);
  }
  location.assign("/sign-in");
}

export function AccountMenu({ account }: { account: Account | null }) {
  if (!account) {
    return (
      <a class="button" href={signInUrl()}>
        Sign in
      </a>
    );
  }
  const items = (): MenuItem[] => [
    { label: "Account", icon: UserRound, run: () => location.assign("/account") },
    account.admin && { label: "People", icon: Users, run: () => location.assign("/admin") },
    { label: "REST API", icon: Braces, run: () => location.assign("/api/docs") },
    "separator",
    ...themeChoices(),
    "separator",
    { label: "Sign out", icon: LogOut, run: signOut },
  ];
  return (
    <MenuButton variant="ghost" class="icon-only" aria-label="Your account" title={account.name} items={items}>
      <Avatar person={account} />
    </MenuButton>
  );
}
