export { reportedWindows } from './module.ts';
