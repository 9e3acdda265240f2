/** The bar over the diagram, and the controls on the selected box. */

import { ChevronDown, ChevronRight, ChevronsDownUp, ChevronsUpDown, Plus, X } from "lucide-preact";
import { Fragment } from "preact";
import { overlaps, type Viewport } from "../../../drawing/canvas/viewport";
import { extentOf } from "../../../drawing/fault-tree/layout";
import { SHAPE_ICONS, shapeOf } from "../../../drawing/fault-tree/symbols";
import { hasDynamicGates } from "../../../model/dynamic";
import { nameOf, treeIndex } from "../../../model/graph";
import { doc, readOnly } from "../../../store/document";
import { live, warming } from "../../../store/live";
import { greyedEvents, heat, litEvents, whatIf } from "../../../store/view";
import { Button, classes, IconButton } from "../../../ui/button";
import { plural } from "../../../ui/format";
import { ActionButton } from "../../../workbench/actions/action-button";
import { focusNode, pageTop } from "../../../workbench/navigation/fault-tree-page";
import { Blocks } from "../../../workbench/registry";
import { openContextMenu, openTypeMenu } from "./actions";
import { gesturing } from "./gestures";
import { assumptions } from "./looks";
import { canFold, leavePage, pagesAbove } from "./navigation";
import { LEGIBLE } from "./scene";

/** Half the widest toolbar, and its height. */
const [REACH, HEIGHT] = [160, 36];
/** The toolbar's height without the room that it keeps from the canvas's edge. */
const OWN_HEIGHT = 30;

export function SelectionToolbar({ viewport }: { viewport: Viewport }) {
  const node = focusNode.value;
  if (!node || gesturing.value || whatIf.value) return null;
  const [{ x, y, k }, size, extent] = [viewport.transform.value, viewport.size.value, extentOf(node)];
  if (k < LEGIBLE || !overlaps(viewport.visible.value, extent)) return null;
  const left = Math.max(REACH, Math.min(node.x * k + x, size.width - REACH));
  // Zoomed out, the toolbar does not fit under a gate, so it covers the symbol's foot rather than the inputs' text.
  const aboveInputs = (node.children[0]?.y ?? Infinity) * k + y - OWN_HEIGHT;
  const top = Math.min((extent.y + extent.height) * k + y + 3, aboveInputs, size.height - HEIGHT);
  return (
    <div
      class={classes("floating selection-toolbar", litEvents.value && "over-lit")}
      role="toolbar"
      aria-label="Selected element"
      style={{ translate: `calc(${Math.round(left)}px - 50%) ${Math.round(top)}px` }}
    >
      {!readOnly.value && (
        <>
          <ActionButton small action="add-event" icon={Plus} aria-label="Add event">
            Event
          </ActionButton>
          <ActionButton small action="add-gate" icon={Plus} aria-label="Add gate">
            Gate
          </ActionButton>
          <ActionButton small action="reuse" />
          <hr />
          <ActionButton
            small
            action="change-type"
            icon={SHAPE_ICONS[shapeOf(node.element)]}
            aria-label="Change type"
            onClick={(event) => openTypeMenu(event.currentTarget)}
          >
            <ChevronDown size={11} />
          </ActionButton>
        </>
      )}
      {canFold(node) && (
        <ActionButton small action="fold" icon={node.form === "collapsed" ? ChevronsUpDown : ChevronsDownUp} />
      )}
      {node.form === "transfer" && <ActionButton small action="follow" />}
      <ActionButton small action="context-menu" onClick={(event) => openContextMenu(event.currentTarget)} />
    </div>
  );
}

function PageToolbar() {
  return (
    <div class="page-toolbar row" role="toolbar" aria-label="Diagram">
      <ActionButton small action="what-if">
        What if
      </ActionButton>
      {!readOnly.value && (
        <ActionButton small action="equations">
          Equations
        </ActionButton>
      )}
      <ActionButton small action="expand-all" />
      <ActionButton small action="collapse-all" />
    </div>
  );
}

/** The way back from a gate that is open as its own page. */
function Breadcrumbs() {
  const above = pagesAbove();
  const model = doc.value;
  if (!above.length) return null;
  const label = (id: string) => model.trees[treeIndex(model.trees).get(id) ?? ""]?.name ?? nameOf(model, id);
  return (
    <nav class="breadcrumbs row" aria-label="Gates above this page">
      {[...new Set([above[0], above.at(-1)])].map((id = "", at) => (
        <Fragment key={id}>
          {at > 0 && above.length > 2 && (
            <>
              <span class="muted">…</span>
              <ChevronRight size={13} />
            </>
          )}
          <Button small variant="ghost" onClick={() => leavePage(id)}>
            <span class="truncate">{label(id)}</span>
          </Button>
          <ChevronRight size={13} />
        </Fragment>
      ))}
      <strong class="truncate">{label(pageTop.value)}</strong>
    </nav>
  );
}

/** Says what the colours mean, what the values assume, or why they are missing. */
function Legend() {
  const clear = () => {
    litEvents.value = greyedEvents.value = heat.value = null;
  };
  const [lit, greyed, warmth] = [litEvents.value, greyedEvents.value, heat.value];
  if (!whatIf.value && (lit || greyed || warmth)) {
    return (
      <div class="legend row">
        {greyed ? (
          "Neutral events are faint"
        ) : lit ? (
          `${plural(lit.size, "event")} lit`
        ) : (
          <>
            {warmth?.label}: low <span class="legend-scale" /> high
          </>
        )}
        <IconButton small icon={X} label="Clear the highlight" onClick={clear} />
      </div>
    );
  }
  if (warming.value) return <div class="legend muted truncate">Values will show when the engine has loaded</div>;
  if (assumptions.value) {
    return (
      <div class="legend row" title={assumptions.value}>
        <span class="truncate">{assumptions.value}</span>
        <IconButton
          small
          icon={X}
          label="End what-if"
          onClick={() => {
            whatIf.value = null;
          }}
        />
      </div>
    );
  }
  return live.value?.out_of_budget ? (
    <div class="legend muted truncate">
      {hasDynamicGates(doc.value)
        ? "Blank gates are too large, or need a simulation. Analyse one."
        : "Blank gates are too large for live values. Analyse one for its result."}
    </div>
  ) : null;
}

export function DiagramBar() {
  return (
    <div class="diagram-bar row">
      <Breadcrumbs />
      <Blocks slot="diagramNotes" />
      <Legend />
      <PageToolbar />
    </div>
  );
}
