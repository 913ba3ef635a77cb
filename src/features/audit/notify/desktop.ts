import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const TITLE = 'cco';
const TIMEOUT_MS = 15_000;

const APPLE_SCRIPT = [
  'on run argv',
  'display notification (item 2 of argv) with title (item 1 of argv)',
  'end run',
];

const POWERSHELL_SCRIPT = [
  'Add-Type -AssemblyName System.Windows.Forms, System.Drawing',
  '$icon = New-Object System.Windows.Forms.NotifyIcon',
  '$icon.Icon = [System.Drawing.SystemIcons]::Information',
  '$icon.Visible = $true',
  `$icon.ShowBalloonTip(8000, '${TITLE}', $env:CCO_NOTICE, 'Info')`,
  'Start-Sleep -Seconds 8',
  '$icon.Dispose()',
].join('; ');

interface Invocation {
  file: string;
  args: string[];
  env?: Record<string, string>;
}

/** The scripts are constant: the text travels as an argument or a variable, never as code. */
export function desktopInvocation(text: string, platform: NodeJS.Platform): Invocation {
  if (platform === 'darwin') {
    return { file: 'osascript', args: [...APPLE_SCRIPT.flatMap((line) => ['-e', line]), TITLE, text] };
  }
  if (platform === 'win32') {
    const args = ['-NoProfile', '-NonInteractive', '-Command', POWERSHELL_SCRIPT];
    return { file: 'powershell.exe', args, env: { CCO_NOTICE: text } };
  }
  // Linux notification servers read the body as markup.
  const body = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return { file: 'notify-send', args: ['--', TITLE, body] };
}

export async function showOnDesktop(text: string): Promise<void> {
  const { file, args, env } = desktopInvocation(text, process.platform);
  await promisify(execFile)(file, args, {
    env: { ...process.env, ...env },
    timeout: TIMEOUT_MS,
    windowsHide: true,
  });
}
