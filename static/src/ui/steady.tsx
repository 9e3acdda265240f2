import type { FunctionComponent } from "preact";
import { useMemo } from "preact/hooks";

/** A component that is rendered again only when one of its props changes. Give it the same props in the same order. */
export function steady<Props extends object>(Component: FunctionComponent<Props>): FunctionComponent<Props> {
  return (props) => useMemo(() => <Component {...props} />, Object.values(props));
}
