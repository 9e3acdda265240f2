import { type ComponentChildren, Fragment } from "preact";

interface TabsProps<T extends string> {
  label: string;
  /** A line separates one `group` from the next. */
  tabs: readonly { id: T; label: string; badge?: ComponentChildren; group?: string }[];
  /** Writes each group's name before it. */
  captions?: boolean;
  current: T | null;
  onChange: (id: T) => void;
}

export function Tabs<T extends string>({ label, tabs, captions, current, onChange }: TabsProps<T>) {
  const at = Math.max(
    0,
    tabs.findIndex((tab) => tab.id === current),
  );
  const move = (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1 + tabs.length, Home: 0, End: tabs.length - 1 }[event.key];
    const tab = next === undefined ? undefined : tabs[next % tabs.length];
    if (!tab) return;
    event.preventDefault();
    onChange(tab.id);
    event.currentTarget.querySelectorAll("button")[tabs.indexOf(tab)]?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={move}>
      {tabs.map((tab, index) => (
        <Fragment key={tab.id}>
          {tab.group !== tabs[index - 1]?.group && (
            <span class="tab-group" aria-hidden="true">
              {captions && tab.group}
            </span>
          )}
          <button
            aria-description={tab.group}
            type="button"
            role="tab"
            class="tab"
            aria-selected={tab.id === current}
            tabIndex={index === at ? 0 : -1}
            onClick={() => onChange(tab.id)}
          >
            {tab.label}
            {tab.badge}
          </button>
        </Fragment>
      ))}
    </div>
  );
}
