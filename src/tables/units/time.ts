export interface TimeUnit {
  /** Singular, such as `week`. */
  readonly name: string;
  readonly days: number;
}

export const DAY: TimeUnit = { name: 'day', days: 1 };
/** Its length is that of a five-day week, unless `WorkdaysPerWeek` says otherwise. */
export const WORKING_DAY: TimeUnit = { name: 'working day', days: 7 / 5 };
export const WEEK: TimeUnit = { name: 'week', days: 7 };
export const MONTH: TimeUnit = { name: 'month', days: 30.4375 };
export const QUARTER: TimeUnit = { name: 'quarter', days: 3 * MONTH.days };
export const YEAR: TimeUnit = { name: 'year', days: 12 * MONTH.days };
const FORTNIGHT: TimeUnit = { name: 'fortnight', days: 14 };
const SECOND: TimeUnit = { name: 'second', days: 1 / 86_400 };
const MINUTE: TimeUnit = { name: 'minute', days: 1 / 1440 };
const HOUR: TimeUnit = { name: 'hour', days: 1 / 24 };

function byWord(spellings: readonly (readonly [TimeUnit, string])[]): ReadonlyMap<string, TimeUnit> {
  return new Map(spellings.flatMap(([unit, words]) => words.split(' ').map((word) => [word, unit] as const)));
}

/** Words that are a unit wherever they stand. */
export const UNIT_WORDS = byWord([
  [SECOND, 'second seconds sec secs'],
  [MINUTE, 'minute minutes mins'],
  [HOUR, 'hour hours hr hrs stunden heures horas'],
  [DAY, 'day days dy dys tage tagen jour jours dia dias giorni dagen'],
  [WORKING_DAY, 'workday workdays weekday weekdays wd wds bd arbeitstage werktage'],
  [WEEK, 'week weeks wk wks woche wochen semaine semaines semana semanas settimane weken'],
  [FORTNIGHT, 'fortnight fortnights'],
  [MONTH, 'month months mo mos mth mths mnth mnths monat monate mois mes meses mesi maanden'],
  [QUARTER, 'quarter quarters qtr qtrs'],
  [YEAR, 'year years yr yrs annum jahr jahre annee ano anos'],
]);

/** These are a unit only after a number or alone in brackets. `m` could be minutes or months, so it is neither. */
export const UNIT_LETTERS = byWord([
  [SECOND, 's'],
  [MINUTE, 'min'],
  [HOUR, 'h'],
  [DAY, 'd'],
  [WEEK, 'w'],
  [YEAR, 'y'],
]);

/** `weekly` is `per week`. */
export const RATE_WORDS = byWord([
  [HOUR, 'hourly'],
  [DAY, 'daily'],
  [WEEK, 'weekly wkly'],
  [FORTNIGHT, 'fortnightly biweekly'],
  [MONTH, 'monthly mthly'],
  [QUARTER, 'quarterly'],
  [YEAR, 'yearly annual annually annualised annualized perannum'],
]);

export const plural = ({ name }: TimeUnit): string => `${name}s`;
