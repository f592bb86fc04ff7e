import type { Model } from './model.js';

/** In the order in which the pane offers them. */
export const MODELS: readonly Model[] = [];
