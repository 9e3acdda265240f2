import { signal } from "@preact/signals";
import { CircleAlert, X } from "lucide-preact";
import { messageOf } from "../../api/client";
import { Button, classes, IconButton } from "../button";

interface Toast {
  message: string;
  error?: boolean;
  /** Stays for as long as an error does. */
  long?: boolean;
  /** It takes the place of any earlier toast on this topic. */
  topic?: string;
  action?: { label: string; run: () => void };
}

const shown = signal<Toast[]>([]);

function dismiss(toast: Toast): void {
  shown.value = shown.value.filter((other) => other !== toast);
}

export function dismissTopic(topic: string): void {
  const outdated = shown.peek().find((other) => other.topic === topic);
  if (outdated) dismiss(outdated);
}

export function toast(message: string, options: Omit<Toast, "message"> = {}): void {
  if (options.topic) dismissTopic(options.topic);
  const added = { message, ...options };
  shown.value = [...shown.peek().filter((other) => other.message !== message), added].slice(-3);
  setTimeout(() => dismiss(added), options.error || options.action || options.long ? 10_000 : 4000);
}

export const toastError = (error: unknown): void => toast(messageOf(error), { error: true });

export function Toasts() {
  return (
    <div class="toasts" role="status">
      {shown.value.map((item) => (
        <div key={item.message} class={classes("toast row", item.error && "tone-danger")}>
          {item.error && <CircleAlert size={16} />}
          <span class="grow">{item.message}</span>
          {item.action && (
            <Button
              small
              onClick={() => {
                dismiss(item);
                item.action?.run();
              }}
            >
              {item.action.label}
            </Button>
          )}
          <IconButton small icon={X} label="Dismiss" onClick={() => dismiss(item)} />
        </div>
      ))}
    </div>
  );
}
