import { Ellipsis } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Logo } from "../../ui/logo";
import { MenuButton, type MenuItem } from "../../ui/overlays/menu";
import { AccountMenu } from "../people/account-menu";
import { account } from "./start";

export function Brand() {
  return (
    <a class="brand" href="/">
      <Logo />
      Treefall
    </a>
  );
}

/** The header and column that the screens outside the editor share. */
export function Frame({ narrow, children }: { narrow?: boolean; children: ComponentChildren }) {
  const places = [
    { href: "/", label: "Models", shown: account.value },
    { href: "/trash", label: "Trash", shown: account.value },
    { href: "/admin", label: "People", shown: account.value?.admin },
    { href: "/api/docs", label: "API", shown: true },
  ].filter((place) => place.shown);
  return (
    <>
      <header class="site-header">
        <Brand />
        <nav class="grow" aria-label="Treefall">
          {places.map(({ href, label }) => (
            <a key={href} href={href} aria-current={href === location.pathname ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <AccountMenu account={account.value} />
      </header>
      <main class={narrow ? "site-main narrow" : "site-main"}>{children}</main>
    </>
  );
}

interface SectionProps {
  title: string;
  about?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, about, actions, children }: SectionProps) {
  return (
    <section class="stack" aria-label={title}>
      <div class="row wrap">
        <div class="grow">
          <h2>{title}</h2>
          {about && <p class="muted">{about}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}

export function Heading({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div>
      <h1>{title}</h1>
      {children && <p class="muted">{children}</p>}
    </div>
  );
}

export function RowMenu({ of, items }: { of: string; items: () => MenuItem[] }) {
  return (
    <MenuButton variant="ghost" class="icon-only" icon={Ellipsis} aria-label={`Actions for ${of}`} items={items} />
  );
}

/** A table on a card. Its last column holds each row's buttons. */
export function Sheet({ columns, children }: { columns: string[]; children: ComponentChildren }) {
  return (
    <div class="sheet">
      <table class="table">
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
            <th>
              <span class="visually-hidden">Actions</span>
            </th>
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
