import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Findings } from './findings.js';
import type { Header } from './headers.js';
import { timeUnit } from './unit-cells.js';

const MULTIPLE = /\b(thousands?|millions?|000s?)\b|^[km]\p{Sc}$|^\p{Sc}[km]$|^[km](EUR|USD)$/iu;

interface Stated {
  readonly unit: string;
  readonly header: Header;
  readonly place: Place;
}

/** Nothing is ever converted, so units in headers that contradict each other must not pass in silence. */
export class Units {
  private time: Stated | undefined;
  private costPeriod: Stated | undefined;
  private readonly rates: (Stated & { readonly isByPeriod: boolean })[] = [];

  constructor(private readonly findings: Findings) {}

  /** Returns whether the header marks its values as percentages. */
  note(header: Header, parameter: Parameter, place: Place): boolean {
    for (const note of header.notes) {
      if (MULTIPLE.test(note)) {
        const message = `"${header.text}" says that its values are scaled. Write them in full, and drop that from the header.`;
        this.findings.fail(place, message);
      }
      const per = timeUnit(/(?:per\s+|\/\s*)(\w+)$/i.exec(note)?.[1] ?? '');
      const unit = per ?? timeUnit(note);
      if (unit) this.noteTime({ unit, header, place }, parameter, per !== undefined);
    }
    return header.notes.some((note) => /^(in )?(%|percent)$/i.test(note));
  }

  finish(): void {
    for (const { unit, header, place, isByPeriod } of this.rates) {
      if (!this.time || this.time.unit === unit) continue;
      const clash = `"${header.text}" counts in ${unit}, but times are in ${this.time.unit}.`;
      // A plan's periods may be months while its processing times are minutes.
      if (isByPeriod) this.findings.warn(place, `${clash} Nothing is converted: it is read as one amount a period.`);
      else this.findings.fail(place, `${clash} Convert them to one unit.`);
    }
  }

  private noteTime(stated: Stated, parameter: Parameter, isRate: boolean): void {
    const { unit, header, place } = stated;
    const declared = (parameter.unit ?? '').split(/\W+/).flatMap((word) => timeUnit(word) ?? []);
    const clashWith = (other: Stated): string =>
      `"${header.text}" is in ${unit} and "${other.header.text}" (${other.place.cell}) in ${other.unit}. Convert them to one unit.`;
    if (declared.length > 0) {
      const message = `"${header.text}" is in ${unit}, but must be in ${parameter.unit}. Convert the values and the header.`;
      if (!declared.includes(unit)) this.findings.fail(place, message);
    } else if (/cost|rate/i.test(parameter.name + (parameter.aliases?.[0] ?? ''))) {
      // Costs may be per any period, which only sets the unit of the result.
      this.costPeriod ??= stated;
      if (this.costPeriod.unit !== unit) this.findings.warn(place, clashWith(this.costPeriod));
    } else if (isRate) {
      this.rates.push({ ...stated, isByPeriod: parameter.index.some(({ ordered }) => ordered) });
    } else {
      this.time ??= stated;
      if (this.time.unit !== unit) this.findings.fail(place, clashWith(this.time));
    }
  }
}
