import { computed, signal } from "@preact/signals";
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const overlaps = (a: Rect, b: Rect): boolean =>
  a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;

export const contains = (outer: Rect, { x, y, width, height }: Rect): boolean =>
  x >= outer.x && y >= outer.y && x + width <= outer.x + outer.width && y + height <= outer.y + outer.height;

/** Below this scale, the text in a box is hard to read. */
export const READABLE_SCALE = 0.75;

const [MIN_SCALE, MAX_SCALE] = [0.0005, 2.5];
/** Screen pixels kept clear around what is fitted or revealed. */
const MARGIN = { top: 24, side: 28, bottom: 28 };
/** A canvas less than `LOW` pixels high has narrower margins. */
const [LOW, LOW_MARGIN] = [480, { top: 12, side: 28, bottom: 12 }];
/** The drawn area is rounded out to tiles of about this many screen pixels, so most frames of a pan add nothing. */
const TILE = 256;

/** The pan and zoom of one canvas. */
export class Viewport {
  readonly transform = signal<ZoomTransform>(zoomIdentity);
  readonly size = signal({ width: 0, height: 0 });
  readonly scale = computed(() => this.transform.value.k);
  element: HTMLElement | null = null;

  /** The part of the picture that is on the screen. */
  readonly visible = computed((): Rect => {
    const [{ x, y, k }, { width, height }] = [this.transform.value, this.size.value];
    return { x: -x / k, y: -y / k, width: width / k, height: height / k };
  });

  private readonly tiles = computed(() => {
    const { x, y, width, height } = this.visible.value;
    const tile = TILE / 2 ** Math.round(Math.log2(this.scale.value));
    const [left, top] = [Math.floor(x / tile) * tile, Math.floor(y / tile) * tile];
    const [right, bottom] = [Math.ceil((x + width) / tile) * tile, Math.ceil((y + height) / tile) * tile];
    return JSON.stringify({ x: left, y: top, width: right - left, height: bottom - top });
  });

  /** The part of the picture that needs drawing. */
  readonly drawn = computed((): Rect => JSON.parse(this.tiles.value));

  private readonly behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([MIN_SCALE, MAX_SCALE])
    // Left to itself, d3 would measure the element at every move, which lays the whole page out there and then.
    .extent(() => [
      [0, 0],
      [this.size.peek().width, this.size.peek().height],
    ])
    .clickDistance(4)
    .wheelDelta((event) => -Math.max(-30, Math.min(30, event.deltaY * (event.deltaMode ? 20 : 1))) / 100)
    .filter((event) => {
      if (event.type === "wheel") return event.ctrlKey || event.metaKey;
      const claimed = event.type === "mousedown" && (event.shiftKey || event.target.closest("[data-no-pan]"));
      return event.type !== "dblclick" && (event.button === 1 || (!event.button && !claimed));
    })
    .on("zoom", (event) => {
      this.transform.value = event.transform;
    });

  /** Starts following the pointer, the wheel and the element's size. Returns the function that stops. */
  attach(element: HTMLElement): () => void {
    this.element = element;
    select(element).call(this.behaviour).call(this.behaviour.transform, this.transform.peek());
    const scroll = (event: WheelEvent) => {
      event.preventDefault();
      if (event.ctrlKey || event.metaKey) return;
      const [dx, dy] = event.shiftKey && !event.deltaX ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
      const unit = event.deltaMode ? 20 : 1;
      this.panBy(-dx * unit, -dy * unit);
    };
    const measure = () => {
      this.size.value = { width: element.clientWidth, height: element.clientHeight };
    };
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);
    element.addEventListener("wheel", scroll, { passive: false });
    return () => {
      observer.disconnect();
      if (this.element === element) this.element = null;
    };
  }

  moveTo(x: number, y: number, k = this.transform.peek().k): void {
    const next = zoomIdentity.translate(x, y).scale(k);
    if (this.element) select(this.element).call(this.behaviour.transform, next);
    else this.transform.value = next;
  }

  /** In screen pixels. */
  panBy(dx: number, dy: number): void {
    const { x, y } = this.transform.peek();
    if (dx || dy) this.moveTo(x + dx, y + dy);
  }

  zoomBy(factor: number): void {
    if (this.element) select(this.element).call(this.behaviour.scaleBy, factor);
  }

  centreOn(x: number, y: number, k = this.transform.peek().k): void {
    const { width, height } = this.size.peek();
    this.moveTo(width / 2 - x * k, height / 2 - y * k, k);
  }

  private margin(): typeof MARGIN {
    return this.size.peek().height < LOW ? LOW_MARGIN : MARGIN;
  }

  /** The scale at which all of `bounds` is on the screen, but never above life size. */
  scaleToFit(bounds: Rect): number {
    const { width, height } = this.size.peek();
    const { top, side, bottom } = this.margin();
    const room = { width: width - 2 * side, height: height - top - bottom };
    return Math.max(MIN_SCALE, Math.min(1, room.width / bounds.width, room.height / bounds.height));
  }

  fit(bounds: Rect): void {
    const [k, { top, bottom }] = [this.scaleToFit(bounds), this.margin()];
    this.centreOn(bounds.x + bounds.width / 2, bounds.y + bounds.height / 2 - (top - bottom) / 2 / k, k);
  }

  /** Fits `bounds`, unless that takes it below a readable size. Then its top is shown at that size. */
  fitReadably(bounds: Rect): void {
    const k = Math.min(this.scale.peek(), READABLE_SCALE);
    const left = this.size.peek().width / 2 - (bounds.x + bounds.width / 2) * k;
    if (this.scaleToFit(bounds) >= k) this.fit(bounds);
    else this.moveTo(left, this.margin().top - bounds.y * k, k);
  }

  /** Pans as little as it takes to bring `rect` on to the screen. */
  reveal(rect: Rect): void {
    const [{ x, y, k }, { width, height }] = [this.transform.peek(), this.size.peek()];
    const { top, side, bottom } = this.margin();
    const shift = (start: number, length: number, low: number, high: number) =>
      start < low ? low - start : Math.max(low - start, Math.min(0, high - start - length));
    this.panBy(
      shift(rect.x * k + x, rect.width * k, side, width - side),
      shift(rect.y * k + y, rect.height * k, top, height - bottom),
    );
  }

  /** Where a pointer is, in the picture's coordinates. */
  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): { x: number; y: number } {
    const box = this.element?.getBoundingClientRect() ?? new DOMRect();
    const [x, y] = this.transform.peek().invert([clientX - box.left, clientY - box.top]);
    return { x, y };
  }
}
