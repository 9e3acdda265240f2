import { computePosition, flip, offset, shift } from "@floating-ui/dom";

export type Anchor = Element | { x: number; y: number };

const [GAP, MARGIN] = [4, 8];

/** Shows a `popover` element under its anchor, or above it where there is no room, and always inside the window. */
export function showPopup(popup: HTMLElement, anchor: Anchor): void {
  if (!popup.matches(":popover-open")) popup.showPopover();
  const reference =
    anchor instanceof Element ? anchor : { getBoundingClientRect: () => new DOMRect(anchor.x, anchor.y) };
  void computePosition(reference, popup, {
    strategy: "fixed",
    placement: "bottom-start",
    middleware: [offset(GAP), flip({ padding: MARGIN }), shift({ padding: MARGIN, crossAxis: true })],
  }).then(({ x, y }) => Object.assign(popup.style, { left: `${x}px`, top: `${y}px` }));
}
