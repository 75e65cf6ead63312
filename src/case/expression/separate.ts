import { apply, inOrder, multiply, ONE, type Term, USES } from "./term.ts";

/** A term as time · rest, where `time` depends on t alone. */
interface Factors {
  time: Term;
  rest: Term;
}

const joined = ({ time, rest }: Factors): Term => multiply(time, rest);

function factorise(term: Term, operands: Factors[]): Factors {
  const { kind, uses } = term;
  if (uses === USES.t) return { time: term, rest: ONE };
  if (!(uses & USES.t)) return { time: ONE, rest: term };
  const [a, b] = operands;
  if (kind === "*" || kind === "/") return { time: apply(kind, a.time, b.time), rest: apply(kind, a.rest, b.rest) };
  if (kind === "negate") return { time: a.time, rest: apply(kind, a.rest) };
  if ((kind === "+" || kind === "-") && a.time === b.time) return { time: a.time, rest: apply(kind, a.rest, b.rest) };
  return { time: ONE, rest: { ...term, operands: operands.map(joined) } };
}

/** Moves factors in t outward, so that g(t) · a(x) · b(y) has one part that does not change in time, and not two. */
export function separateTime(expression: Term): Term {
  const factors = new Map<Term, Factors>();
  const of = (term: Term) => factors.get(term) as Factors;
  for (const term of inOrder(expression)) factors.set(term, factorise(term, term.operands.map(of)));
  return joined(of(expression));
}
