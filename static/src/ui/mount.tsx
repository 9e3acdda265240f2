import "./styles/base.css";
import { type ComponentChildren, render } from "preact";
import { Dialogs } from "./overlays/dialog";
import { Menus } from "./overlays/menu";
import { Toasts } from "./overlays/toast";
import { theme } from "./theme";
import { copyExactValues } from "./value";

/** Starts a page in #app, with its theme, dialogs, menus and toasts. */
export function mount(page: ComponentChildren): void {
  document.documentElement.dataset.theme ??= theme.value;
  addEventListener("copy", copyExactValues);
  const root = document.getElementById("app") ?? document.body.appendChild(document.createElement("div"));
  root.replaceChildren();
  render(
    <>
      {page}
      <Dialogs />
      <Menus />
      <Toasts />
    </>,
    root,
  );
}
