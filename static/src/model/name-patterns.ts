/** Patterns as the server reads them (Python's fnmatchcase): `*`, `?`, `[abc]`, `[a-z]` and `[!abc]`. */

const TOKEN = /\[(?:!.|[^!])[^\]]*\]|./gsu;

// Strings compare by UTF-16 unit, which puts the rarest letters out of order.
const codeOf = (letter: string) => letter.codePointAt(0) ?? 0;

function letterTest(token: string): (letter: string) => boolean {
  if (token === "?") return () => true;
  if (!/^\[.+\]$/su.test(token)) return (letter) => letter === token;
  const negated = token[1] === "!";
  const ranges = [...token.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return (letter) =>
    negated !==
    ranges.some(([, low = "", high = low]) => codeOf(low) <= codeOf(letter) && codeOf(letter) <= codeOf(high));
}

/** It keeps every place that the pattern could have reached, so that no pattern takes long, as a RegExp can. */
export function globMatcher(pattern: string): (name: string) => boolean {
  const tests = (pattern.replace(/\*+/g, "*").match(TOKEN) ?? []).map((token) =>
    token === "*" ? null : letterTest(token),
  );
  const from = (at: number) => (tests[at] === null ? [at, at + 1] : [at]);
  return (name) => {
    let places = from(0);
    for (const letter of name) {
      places = [
        ...new Set(places.flatMap((at) => (tests[at] === null ? from(at) : tests[at]?.(letter) ? from(at + 1) : []))),
      ];
      if (!places.length) return false;
    }
    return places.includes(tests.length);
  };
}
