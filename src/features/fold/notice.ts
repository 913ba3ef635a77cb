import type { FoldEvent } from '../../store/session-events.ts';
import { compact, plural } from '../../terminal/format.ts';
import type { FoldSettings } from './policy.ts';

type Sizes = Pick<FoldEvent, 'items' | 'beforeTokens' | 'afterTokens'> & { agentId?: string };

export function foldNotice({ items, beforeTokens, afterTokens, agentId }: Sizes): string {
  const what = items > 0 ? plural(items, 'old tool call') : 'the earlier messages';
  const whose = agentId === undefined ? '' : ' of a subagent';
  const sizes = `~${compact(beforeTokens)} → ~${compact(afterTokens)} tokens`;
  return `Folded ${what}${whose}: ${sizes}. To stop: /cco-fold off`;
}

export function foldingLine(
  settings: Pick<FoldSettings, 'fold.enabled' | 'fold.atTokens' | 'fold.onExpiry'>,
): string {
  const onExpiry = settings['fold.onExpiry'] ? ', or when the cache has expired' : '';
  const when = `past ${compact(settings['fold.atTokens'])} tokens${onExpiry}`;
  return settings['fold.enabled'] ? `Folding is on: ${when}.` : 'Folding is off.';
}
