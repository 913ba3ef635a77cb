import { parseObject } from '../base/json.ts';
import { showOnDesktop } from '../features/audit/notify/desktop.ts';
import { postToWebhook } from '../features/audit/notify/webhook.ts';
import { loadConfig } from '../store/config.ts';
import { recordFault } from '../store/faults.ts';

// A process of its own, which the hook starts and does not wait for. Its argument is the notice, as JSON.

const notice = parseObject(process.argv[2] ?? '');
const config = loadConfig();
const report = (error: unknown): void => recordFault('notify', error);

if (notice && config['anomaly.desktop']) showOnDesktop(String(notice.text)).catch(report);
if (notice && config['anomaly.webhook']) postToWebhook(config['anomaly.webhook'], notice).catch(report);
