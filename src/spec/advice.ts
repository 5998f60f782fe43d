import { section } from './fields.js';

export const referencePoints = section({});
export const projections = section({});
