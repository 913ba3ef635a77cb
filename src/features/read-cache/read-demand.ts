import { type JsonObject, objectOf, parseObject, stringOf } from '../../base/json.ts';
import { samePath } from '../../base/path-case.ts';
import { blocksOf, textOf } from '../../logs/claude/content.ts';
import { linesFromEnd } from '../../logs/tail.ts';
import { toolTarget } from '../../logs/tool-target.ts';

const DEMAND = /not been read|modified since|read it (?:first|again)/i;
const RECENT_BYTES = 256 * 1024;

/** Whether a tool result is the client refusing an edit until the file is read. No hook fires for that. */
export function demandsRead(result: JsonObject): boolean {
  return result.is_error === true && DEMAND.test(textOf(blocksOf(result.content)));
}

/** Whether the client has lately refused to edit `path` until it is read. */
export function awaitsRead(log: string, path: string, cwd: string): boolean {
  const refused = new Set<unknown>();
  for (const line of linesFromEnd(log, RECENT_BYTES)) {
    if (refused.size === 0 && !line.includes('"is_error":true')) continue;
    for (const block of blocksOf(objectOf(parseObject(line.toString())?.message).content)) {
      if (demandsRead(block)) refused.add(block.tool_use_id);
      if (block.type !== 'tool_use' || !refused.has(block.id)) continue;
      if (samePath(toolTarget(stringOf(block.name) ?? '', objectOf(block.input), cwd).path, path))
        return true;
    }
  }
  return false;
}
