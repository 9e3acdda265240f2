/** How a person is shown, the same on every screen. */
import "./people.css";

export interface Person {
  username: string;
  name: string;
}

// White text passes WCAG AA on each. None is red, which means failure.
const COLOURS = ["#0f766e", "#7c3aed", "#a1480a", "#0369a1", "#a21caf", "#4d7c0f", "#475569", "#4338ca"];

export function colourOf({ username }: Person): string {
  const hash = [...username].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 65521, 7);
  return COLOURS[hash % COLOURS.length] as string;
}

export function initialsOf({ name, username }: Person): string {
  const firsts = (name.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'’-]*/gu) ?? [username]).map((word) => [...word][0]);
  return [firsts[0], firsts.length > 1 ? firsts.at(-1) : ""].join("").toUpperCase();
}

export function Avatar({ person, small }: { person: Person; small?: boolean }) {
  return (
    <span
      class={small ? "avatar small" : "avatar"}
      style={{ background: colourOf(person) }}
      data-initials={initialsOf(person)}
      aria-hidden="true"
    />
  );
}

export function PersonLine({ person, you }: { person: Person; you?: boolean }) {
  return (
    <span class="row grow">
      <Avatar person={person} />
      <span class="truncate">
        <bdi class="person-name">{person.name}</bdi>{" "}
        <span class="muted">
          {person.name.toLowerCase() !== person.username && <bdi>{person.username}</bdi>}
          {you && " (you)"}
        </span>
      </span>
    </span>
  );
}
