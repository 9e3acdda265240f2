import { dependsOnTime } from "../../model/time";
import type { Model } from "../../model/types";
import { frequencyUnit, timeless } from "../../ui/meaning";

/** Makes every figure on the page read as this model asks. */
export function wordFiguresFor(model: Model): void {
  frequencyUnit.value = model.frequency_unit ?? "per-hour";
  timeless.value = !dependsOnTime(model);
}
