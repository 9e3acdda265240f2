import { computed } from "@preact/signals";
import { closed, role } from "../../store/document";

/** Someone who came by the read-only link sees the model, but not its people, comments or history. */
export const isMember = computed(() => role.value !== "guest" && closed.value === null);
