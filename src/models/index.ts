import { design } from './design/index.js';
import { distribution } from './distribution/index.js';
import { messo } from './messo/index.js';
import type { Model } from './model.js';
import { placement } from './placement/index.js';
import { plan } from './plan/index.js';
import { review } from './review/index.js';
import { spares } from './spares/index.js';
import { streams } from './streams/index.js';

/** In the order in which the pane offers them. */
export const MODELS: readonly Model[] = [placement, messo, plan, design, spares, distribution, streams, review];
