import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Findings } from './findings.js';
import type { Header } from './headers.js';

const TIME_UNITS: readonly (readonly [string, RegExp])[] = [
  ['minutes', /^min(ute)?s?$/i],
  ['hours', /^(h|hrs?|hours?)$/i],
  ['days', /^(d|days?)$/i],
  ['weeks', /^(w|wks?|weeks?)$/i],
  ['months', /^(mo|months?)$/i],
  ['years', /^(y|yrs?|years?)$/i],
];
const MULTIPLE = /\b(thousands?|millions?|000s?)\b|^[km]\p{Sc}$|^\p{Sc}[km]$|^[km](EUR|USD)$/iu;

const timeUnit = (note: string): string | undefined => TIME_UNITS.find(([, shape]) => shape.test(note))?.[0];

interface Stated {
  readonly unit: string;
  readonly header: Header;
  readonly place: Place;
}

/** Nothing is ever converted, so units in headers that contradict each other must not pass in silence. */
export class Units {
  private time: Stated | undefined;
  private readonly rates: Stated[] = [];

  constructor(private readonly findings: Findings) {}

  /** Returns whether the header marks its values as percentages. */
  note(header: Header, parameter: Parameter, place: Place): boolean {
    const declared = (parameter.unit ?? '').split(/\W+/).flatMap((word) => timeUnit(word) ?? []);
    for (const note of header.notes) {
      const unit = timeUnit(note);
      const rate = timeUnit(/(?:per\s+|\/\s*)(\w+)$/i.exec(note)?.[1] ?? '');
      const given = unit ?? rate;
      if (MULTIPLE.test(note)) {
        this.findings.fail(
          place,
          `"${header.text}" says that its values are scaled. Write them in full, and drop that from the header.`,
        );
      } else if (given && declared.length > 0) {
        if (declared.includes(given)) continue;
        this.findings.fail(
          place,
          `"${header.text}" is in ${given}, but must be in ${parameter.unit}. Convert the values and the header.`,
        );
      } else if (unit && this.time && this.time.unit !== unit) {
        const other = `"${this.time.header.text}" (${this.time.place.cell})`;
        this.findings.fail(
          place,
          `"${header.text}" is in ${unit} and ${other} in ${this.time.unit}. Convert them to one unit.`,
        );
      } else if (unit) {
        this.time = { unit, header, place };
      } else if (rate && !/cost|rate/i.test(parameter.name + (parameter.aliases?.[0] ?? ''))) {
        // A cost may be per any period: that only sets the unit of the result.
        this.rates.push({ unit: rate, header, place });
      }
    }
    return header.notes.some((note) => /^(in )?(%|percent)$/i.test(note));
  }

  finish(): void {
    for (const { unit, header, place } of this.rates) {
      if (!this.time || this.time.unit === unit) continue;
      this.findings.fail(
        place,
        `"${header.text}" counts in ${unit}, but times are in ${this.time.unit}. Convert them to one unit.`,
      );
    }
  }
}
