import type { Icon } from "../../ui/button";

const iconOf =
  (outline: string): Icon =>
  ({ size = 15 }) => (
    <svg class="lucide" width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
      <path d={outline} fill="none" stroke="currentColor" stroke-linecap="round" stroke-linejoin="round" />
    </svg>
  );

export const EventTreeIcon = iconOf("M2 10h6M22 4H8v12h7M22 12h-7v8h7");
export const BowTieIcon = iconOf("M9.5 10L2 5v14l7.5 -5M14.5 10L22 5v14l-7.5 -5M9 12a3 3 0 1 0 6 0a3 3 0 1 0 -6 0");
