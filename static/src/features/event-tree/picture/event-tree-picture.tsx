/** An event tree as a still picture, for export and reports. Nothing here needs the editor's store. */
import { Picture } from "../../../drawing/canvas/picture";
import type { Rect } from "../../../drawing/canvas/viewport";
import { isValuedAlone } from "../values";
import { Branches } from "./branches";
import { Heads } from "./heads";
import { OutcomeHeads, Outcomes, type OutcomesProps } from "./outcomes";

export const Frame = ({ bounds }: { bounds: Rect }) => <rect {...bounds} fill="none" stroke="var(--border-strong)" />;

export function EventTreePicture(props: OutcomesProps) {
  const { model, id, geometry, tree } = props;
  return (
    <Picture bounds={geometry.bounds} title={`Event tree ${tree.name}`}>
      <rect {...geometry.bounds} fill="var(--surface)" />
      <Branches {...props} />
      <Heads {...props} />
      <Outcomes {...props} />
      <OutcomeHeads geometry={geometry} alone={isValuedAlone(model, id)} />
      <Frame bounds={geometry.bounds} />
    </Picture>
  );
}
