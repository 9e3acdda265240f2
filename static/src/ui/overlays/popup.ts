export type Anchor = Element | { x: number; y: number };

const MARGIN = 8;

/** Shows a `popover` element under its anchor, or above it where there is no room, and always inside the window. */
export function showPopup(popup: HTMLElement, anchor: Anchor): void {
  const box = anchor instanceof Element ? anchor.getBoundingClientRect() : new DOMRect(anchor.x, anchor.y);
  if (!popup.matches(":popover-open")) popup.showPopover();
  const { width, height } = popup.getBoundingClientRect();
  const left = box.left + width + MARGIN > innerWidth ? box.right - width : box.left;
  const below = box.bottom + 4;
  const above = box.top - 4 - height;
  const top = below + height + MARGIN > innerHeight && above > MARGIN ? above : below;
  popup.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
  popup.style.top = `${Math.max(MARGIN, Math.min(top, innerHeight - height - MARGIN))}px`;
}
