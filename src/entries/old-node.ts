export { explainOldNode } from '../client/old-node.ts';
