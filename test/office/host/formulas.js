// Excel's side of custom functions: it shapes the arguments by the metadata, sends the call and takes the answer.
import { referenceOf } from './areas.js';

const MESSAGE = { invoke: 1000, cancel: 1001 };
const CANCELABLE = 1;
const ERRORS = { 1: '#N/A', 5: '#DIV/0!', 6: '#NUM!', 8: '#NULL!' };

/** As an argument of a formula, a reference, name or table of the workbook rather than a literal value. */
export function cells(what) {
  return { cells: what };
}

export class Formulas {
  /** What a blank cell arrives as: 0 on the desktop, `null` on the web. */
  blank = 0;
  /** Excel gives the addresses of arguments only from CustomFunctionsRuntime 1.3 on. */
  givesAddresses = true;
  #waiting = new Map();
  #lastId = 0;

  constructor(host, metadata) {
    Object.assign(this, { host, metadata });
    this.ready = new Promise((resolve) => {
      this.service = {
        _SetOsfControlContainerReadyForCustomFunctions: resolve,
        SetInvocationArrayResults: (results) => results.forEach((result) => this.#answer(...result)),
      };
    });
  }

  #answer(id, isGood, value, code) {
    if (isGood && [value].flat(2).includes(null)) throw new Error('Excel shows a returned null as 0.');
    if (isGood && Array.isArray(value) && (!value[0]?.length || value.some((row) => row.length !== value[0].length))) {
      throw new Error('A spilled result must be a rectangle of at least one cell.');
    }
    this.#waiting.get(id)?.(isGood ? value : { error: ERRORS[code] ?? '#VALUE!', message: value });
    this.#waiting.delete(id);
  }

  #argument(given, { dimensionality }) {
    if (given === undefined) return { value: null, address: '' };
    const { sheet, area } = given?.cells ? this.host.find(given.cells) : {};
    const entry = ({ value, formula, isError }) => {
      if (isError) throw new Error(`Excel would pass on the ${value} without calling the formula.`);
      return value === '' && !formula ? this.blank : value;
    };
    const rows = sheet ? sheet.map(area, entry) : Array.isArray(given) ? given : [[given]];
    return {
      value: dimensionality === 'matrix' ? rows : rows[0][0],
      address: sheet ? referenceOf(sheet.name, area) : '',
    };
  }

  #invocation(name, given) {
    const {
      id,
      parameters,
      options = {},
    } = this.metadata.functions.find((declared) => `MESSO.${declared.name}` === name);
    const repeats = parameters.at(-1).repeating;
    if (
      given.length < parameters.filter(({ optional }) => !optional).length ||
      (given.length > parameters.length && !repeats)
    ) {
      throw new Error(`Excel would not accept ${given.length} arguments for ${name}.`);
    }
    const shaped = parameters.map((parameter, at) =>
      (parameter.repeating ? given.slice(at) : [given[at]]).map((one) => this.#argument(one, parameter)),
    );
    const values = shaped.map((list, at) =>
      parameters[at].repeating ? list.map(({ value }) => value) : list[0].value,
    );
    const addresses =
      options.requiresParameterAddresses && this.givesAddresses ? shaped.flat().map(({ address }) => address) : null;
    return [++this.#lastId, id, values, null, options.cancelable ? CANCELABLE : 0, addresses];
  }

  /**
   * Calculates many cells at once; each is `[name, ...arguments]`. Returns a promise for each, with a method `cancel`.
   * It gives the value, the spilled rows, or `{ error: '#VALUE!', message }`.
   */
  calculate(formulas) {
    const invocations = formulas.map(([name, ...given]) => this.#invocation(name, given));
    const send = (type, messages) =>
      this.ready.then(() =>
        this.host.send(messages.map((message) => [1, type, '', JSON.stringify(message), '', false])),
      );
    send(MESSAGE.invoke, invocations);
    return invocations.map(([invocationId]) => {
      const answer = new Promise((resolve) => this.#waiting.set(invocationId, resolve));
      return Object.assign(answer, { cancel: () => send(MESSAGE.cancel, [{ invocationId }]) });
    });
  }
}
