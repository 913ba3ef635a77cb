export { findInstructionFiles } from './discover.ts';
