import type { Model } from './model.js';
import { messo } from './messo/index.js';
import { placement } from './placement/index.js';

/** In the order in which the pane offers them. */
export const MODELS: readonly Model[] = [placement, messo];
