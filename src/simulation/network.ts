/** One stocking point of a plan. All times are in periods and may be fractional; demand is per period. */
export interface SimulatedStage {
  /** Shown in the `Stage` column, so it should be unique. */
  readonly name: string;
  /** From having all inputs to having the output, without the review period. */
  readonly time: number;
  readonly timeSD?: number;
  /** Added to `time`: the net lead time is `inboundTime + time + reviewPeriod − serviceTime`. */
  readonly reviewPeriod?: number;
  readonly orderQuantity?: number;
  /** `SI`: how long the plan waits for inputs, link times included. */
  readonly inboundTime: number;
  /** `S`: the time that it quotes. */
  readonly serviceTime: number;
  /** Held on top of the mean demand over the net lead time. `null` is a stage that holds nothing at all. */
  readonly safetyStock: number | null;
  /** Its own customers' demand only. What the stages below it need follows from the links. */
  readonly demand?: { readonly mean?: number; readonly deviation: number };
  /** What the plan promises here. For a safety factor z, the `cycle` level is `normalCdf(z)`. */
  readonly target?: { readonly measure: 'cycle' | 'fill rate'; readonly level: number };
}

/** `from` supplies `to`. Both are positions in `stages`, and the links form no cycle. */
export interface SimulatedLink {
  readonly from: number;
  readonly to: number;
  /** Units of `from` in one unit of `to`. Defaults to 1. */
  readonly quantity?: number;
  /** The part of that need which this source meets. Defaults to 1; a link with 0 is ignored. */
  readonly share?: number;
  readonly time?: number;
  /**
   * What is bought, for links with a share below 1: the shortages of one item's sources add up, whereas among
   * different items the worst one holds up the stage. Such links into one stage that name no item are one item.
   */
  readonly item?: string;
}

/** The correlation of two stages' own demands in one period, by their positions. Each pair is listed once. */
export interface DemandCorrelation {
  readonly first: number;
  readonly second: number;
  readonly correlation: number;
}

/** A plan, as the simulator takes it. The stages may be in any order. */
export interface SimulatedNetwork {
  readonly stages: readonly SimulatedStage[];
  readonly links: readonly SimulatedLink[];
  readonly correlations?: readonly DemandCorrelation[];
}
