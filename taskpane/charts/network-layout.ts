import type { NetworkChart } from '../../src/tables/report.js';
import { clipped } from '../format.js';

export const WIDTH = 288;

const MOST_TIERS = 16;
/** Names run across in tiers of at most this many stages, and downwards in wider ones. */
const MOST_ACROSS = 5;
/** The characters in a line that runs downwards. */
const MOST_DOWNWARDS = 24;
/** The usual width of a character, and the height of a line. */
const CHARACTER = 5.7;
export const LINE = 12;
/** Beyond these, links would hide the stages, so only those of the chosen stage are drawn. */
const MOST_LINKS = 150;
const MOST_IN_ONE_ROW = 24;

export interface Spot {
  readonly x: number;
  readonly y: number;
  /** The width and height that it has to itself. */
  readonly room: number;
  /** Its name, as lines that run across or downwards. A dense network has no room for names. */
  readonly name?: { readonly lines: readonly string[]; readonly downwards: boolean };
  /** Where its links to customers start, below the name. */
  readonly foot: number;
}

export interface Tier {
  readonly nodes: readonly number[];
  readonly top: number;
}

export interface NetworkLayout {
  /** By node. */
  readonly spots: readonly Spot[];
  readonly tiers: readonly Tier[];
  readonly height: number;
  /** A sparse network is drawn with its links. A dense one is drawn as a captioned block of dots for each tier. */
  readonly dense: boolean;
  readonly sources: readonly (readonly number[])[];
  readonly targets: readonly (readonly number[])[];
}

/** Tiers run from supply at the top to demand at the bottom. A wide tier wraps, so no stage ever hides another. */
export function layOut({ nodes, links }: NetworkChart): NetworkLayout {
  const sources = nodes.map((): number[] => []);
  const targets = nodes.map((): number[] => []);
  for (const [from, to] of links) {
    sources[to].push(from);
    targets[from].push(to);
  }
  const depth = depths(sources, targets);
  const levels = depth.reduce((deepest, level) => Math.max(deepest, level), 0) + 1;
  const groups = Array.from({ length: Math.min(levels, MOST_TIERS) }, (): number[] => []);
  depth.forEach((level, node) => groups[Math.floor((level * groups.length) / levels)].push(node));
  const dense =
    links.length > MOST_LINKS || levels > MOST_TIERS || groups.some((tier) => tier.length > MOST_IN_ONE_ROW);

  if (dense) {
    for (const tier of groups) tier.sort((a, b) => nodes[b].cost - nodes[a].cost || nodes[b].stock - nodes[a].stock);
  } else {
    untangle(groups, sources, targets);
  }
  return { ...(dense ? asBlocks(groups, nodes.length) : asRows(groups, nodes)), dense, sources, targets };
}

/** The longest path to each node, except that a pure supplier sits just above its first customer. */
function depths(sources: number[][], targets: number[][]): number[] {
  const depth = sources.map(() => 0);
  const unseen = sources.map(({ length }) => length);
  const order = unseen.flatMap((count, node) => (count === 0 ? [node] : []));
  for (const node of order) {
    for (const target of targets[node]) {
      depth[target] = Math.max(depth[target], depth[node] + 1);
      if (--unseen[target] === 0) order.push(target);
    }
  }
  return depth.map((level, node) =>
    sources[node].length > 0 || targets[node].length === 0
      ? level
      : targets[node].reduce((first, target) => Math.min(first, depth[target]), Infinity) - 1,
  );
}

/** Sweeps down and up, moving each node towards the mean position of its neighbours, so that fewer links cross. */
function untangle(tiers: number[][], sources: number[][], targets: number[][]): void {
  const across = sources.map(() => 0);
  const note = (tier: number[]): void => tier.forEach((node, at) => (across[node] = (at + 0.5) / tier.length));
  tiers.forEach(note);
  for (const neighbours of [sources, targets, sources]) {
    const pull = (node: number): number =>
      neighbours[node].length === 0
        ? across[node]
        : neighbours[node].reduce((sum, other) => sum + across[other], 0) / neighbours[node].length;
    for (const tier of neighbours === sources ? tiers : [...tiers].reverse())
      note(tier.sort((a, b) => pull(a) - pull(b)));
  }
}

type Placed = Pick<NetworkLayout, 'spots' | 'tiers' | 'height'>;

function asRows(groups: number[][], stages: NetworkChart['nodes']): Placed {
  const [belowDot, betweenTiers] = [14, 30];
  const spots: Spot[] = [];
  let height = -betweenTiers;
  const tiers = groups.map((nodes) => {
    const top = height + betweenTiers;
    const [y, room, downwards] = [top + 10, WIDTH / nodes.length, nodes.length > MOST_ACROSS];
    const linesOf = (label: string): string[] => {
      if (!downwards) return inTwoLines(label, Math.floor(room / CHARACTER));
      return room > 2 * LINE ? inTwoLines(label, MOST_DOWNWARDS - 6) : [clipped(label, MOST_DOWNWARDS)];
    };
    const names = nodes.map((node) => linesOf(stages[node].label));
    const lengths = downwards
      ? names.flat().map(({ length }) => length * CHARACTER)
      : names.map(({ length }) => length * LINE);
    height = y + belowDot + Math.max(0, ...lengths);
    nodes.forEach(
      (node, at) =>
        (spots[node] = { x: (at + 0.5) * room, y, room, foot: height, name: { lines: names[at], downwards } }),
    );
    return { nodes, top };
  });
  return { spots, tiers, height };
}

/** Breaks at a space where it can. */
function inTwoLines(label: string, most: number): string[] {
  if (label.length <= most) return [label];
  const space = label.lastIndexOf(' ', most);
  const cut = space > 0 ? space : most;
  return [label.slice(0, cut), clipped(label.slice(cut).trim(), most)];
}

function asBlocks(groups: number[][], total: number): Placed {
  const caption = 22;
  const perRow = Math.max(20, Math.ceil(Math.sqrt(total) * 0.85));
  const room = WIDTH / perRow;
  const spots: Spot[] = [];
  let height = 0;
  const tiers = groups.map((nodes) => {
    const top = height;
    nodes.forEach((node, at) => {
      const [column, row] = [at % perRow, Math.floor(at / perRow)];
      const y = top + caption + (row + 0.5) * room;
      spots[node] = { x: (column + 0.5) * room, y, room, foot: y };
    });
    height += caption + Math.ceil(nodes.length / perRow) * room + 2;
    return { nodes, top };
  });
  return { spots, tiers, height };
}
