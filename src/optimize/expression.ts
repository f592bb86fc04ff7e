/** A column of a program. Its value in a solution is `values[variable.index]`. */
export interface Variable {
  readonly index: number;
}

interface Scaled {
  readonly factor: number;
  readonly of: Expression;
}

/** A linear expression. An array is the sum of its items. */
export type Expression = number | Variable | Scaled | readonly Expression[];

export function times(factor: number, of: Expression): Expression {
  return { factor, of };
}

export function plus(...terms: Expression[]): Expression {
  return terms;
}

export function minus(left: Expression, right: Expression): Expression {
  return [left, times(-1, right)];
}

export function sum<T>(items: Iterable<T>, term: (item: T, position: number) => Expression): Expression {
  return Array.from(items, term);
}

/** Calls `visit` for each variable's coefficient, repeats included, and returns the constant. */
export function expand(
  expression: Expression,
  visit: (index: number, coefficient: number) => void,
  factor = 1,
): number {
  if (typeof expression === 'number') return factor * expression;
  if ('factor' in expression) return expand(expression.of, visit, factor * expression.factor);
  if ('index' in expression) {
    visit(expression.index, factor);
    return 0;
  }
  let constant = 0;
  for (const term of expression) constant += expand(term, visit, factor);
  return constant;
}

export function valueOf(expression: Expression, values: ArrayLike<number>): number {
  let total = 0;
  const constant = expand(expression, (index, coefficient) => (total += coefficient * values[index]));
  return total + constant;
}
