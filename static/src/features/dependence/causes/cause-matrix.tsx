/** Events down the side, causes along the top. */
import "../dependence.css";
import type { Cause, ModelEvent } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { classes } from "../../../ui/button";
import { TextField } from "../../../ui/fields";
import { MenuButton } from "../../../ui/overlays/menu";
import { changer } from "../../../workbench/views/element-cards";
import { categories, editedCause, hasWord, isExposed, withoutWord } from "./causes";

function Susceptibilities({ id, event }: { id: string; event: ModelEvent }) {
  const chosen = event.susceptibilities ?? [];
  const items = () =>
    categories.value.map((category) => ({
      label: category,
      checked: hasWord(chosen, category),
      run: () =>
        changer(
          "events",
          id,
        )({ susceptibilities: hasWord(chosen, category) ? withoutWord(chosen, category) : [...chosen, category] }),
    }));
  const text = chosen.join(", ");
  if (readOnly.value) return <bdi>{text}</bdi>;
  return (
    <MenuButton small variant="ghost" class={classes("susceptibilities", text && "given")} title={text} items={items}>
      <span class="visually-hidden">Susceptibilities of {event.name}: </span>
      <bdi class="truncate">{text || "None"}</bdi>
    </MenuButton>
  );
}

/** The arrow keys move among the cells, which are one stop for Tab in each row. */
function moveAmongCells(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const cell = event.currentTarget.closest("td");
  const row = cell?.closest("tr");
  const under = (other: Element | null | undefined) => other?.children[cell?.cellIndex ?? 0];
  const next = {
    ArrowLeft: cell?.previousElementSibling,
    ArrowRight: cell?.nextElementSibling,
    ArrowUp: under(row?.previousElementSibling),
    ArrowDown: under(row?.nextElementSibling),
  }[event.key];
  if (!event.key.startsWith("Arrow")) return;
  event.preventDefault();
  next?.querySelector<HTMLElement>("input[type=checkbox]")?.focus();
}

function Row({ id, event, causes }: { id: string; event: ModelEvent; causes: [string, Cause][] }) {
  return (
    <tr>
      <th scope="row" title={event.description}>
        <div class="truncate">
          <bdi>{event.name}</bdi> <bdi class="muted">{event.description}</bdi>
        </div>
      </th>
      <td>
        <TextField
          hideLabel
          label={`Location of ${event.name}`}
          disabled={readOnly.value}
          value={event.location ?? ""}
          onCommit={(text) => changer("events", id)({ location: text.trim() })}
        />
      </td>
      <td>
        <Susceptibilities id={id} event={event} />
      </td>
      {causes.map(([key, cause], column) => {
        const { events = [] } = cause;
        const [listed, exposed] = [events.includes(id), isExposed(event, cause)];
        const label = `${cause.name} brings about ${event.name}${exposed ? " (it is susceptible, and in the domain)" : ""}`;
        return (
          <td key={key} class={classes("matrix-cell", key === editedCause.value && "current", exposed && "exposed")}>
            <input
              type="checkbox"
              aria-label={label}
              title={label}
              checked={listed}
              disabled={readOnly.value}
              tabIndex={column ? -1 : 0}
              onKeyDown={moveAmongCells}
              onChange={() =>
                changer("causes", key)({ events: listed ? events.filter((other) => other !== id) : [...events, id] })
              }
            />
          </td>
        );
      })}
      <td class="matrix-rest" />
    </tr>
  );
}

export function CauseMatrix({ events, causes }: { events: string[]; causes: [string, Cause][] }) {
  return (
    <table class="table matrix" aria-label="Causes by event">
      <thead>
        <tr>
          <th scope="col">Event</th>
          <th scope="col">Location</th>
          <th scope="col">Susceptible to</th>
          {causes.map(([id, { name, category, description }]) => (
            <th key={id} scope="col" class={classes("matrix-cell", id === editedCause.value && "current")}>
              <button
                type="button"
                title={[name, category, description].filter(Boolean).join(" · ")}
                aria-pressed={id === editedCause.value}
                onClick={() => (editedCause.value = id)}
              >
                <bdi class="truncate">{name}</bdi>
              </button>
            </th>
          ))}
          <td class="matrix-rest" />
        </tr>
      </thead>
      <tbody>
        {events.map((id) => {
          const event = doc.value.events[id];
          return event && <Row key={id} id={id} event={event} causes={causes} />;
        })}
      </tbody>
    </table>
  );
}
