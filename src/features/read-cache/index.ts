export { isRepeatNotice, judgeRead, type ReadText, repeatNotice } from './decide.ts';
export { awaitsRead } from './read-demand.ts';
export { requestedRange, textOnDisk } from './text.ts';
