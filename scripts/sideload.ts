import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const WINDOWS_EXCEL = 'HKCR\\Excel.Application';
const WINDOWS_ADD_INS = 'HKCU\\SOFTWARE\\Microsoft\\Office\\16.0\\Wef\\Developer';
const MAC_EXCEL = 'Library/Containers/com.microsoft.Excel';

/** The parts of this computer that sideloading touches. */
export interface Computer {
  readonly platform: NodeJS.Platform;
  readonly home: string;
  /** Throws if the program fails. */
  run(program: string, parameters: string[]): void;
}

const THIS_COMPUTER: Computer = {
  platform: process.platform,
  home: homedir(),
  run: (program, parameters) => void execFileSync(program, parameters, { stdio: 'ignore' }),
};

/** Excel on this computer, which lists a developer's add-ins from the registry on Windows and a folder on a Mac. */
export interface DesktopExcel {
  register(): void;
  unregister(): void;
  open(): void;
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export function findExcel(manifestPath: string, { platform, home, run } = THIS_COMPUTER): DesktopExcel | undefined {
  const manifest = readFileSync(manifestPath, 'utf8');
  const id = /<Id>(.+?)<\/Id>/.exec(manifest)![1];
  if (platform === 'win32' && succeeds(() => run('reg', ['query', WINDOWS_EXCEL]))) {
    return {
      register: () => run('reg', ['add', WINDOWS_ADD_INS, '/v', id, '/t', 'REG_SZ', '/d', manifestPath, '/f']),
      unregister: () => void succeeds(() => run('reg', ['delete', WINDOWS_ADD_INS, '/v', id, '/f'])),
      open: () => run('cmd', ['/c', 'start', 'excel']),
    };
  }
  if (platform === 'darwin' && existsSync(path.join(home, MAC_EXCEL))) {
    const copy = path.join(home, MAC_EXCEL, 'Data/Documents/wef', `${id}.manifest.xml`);
    return {
      register() {
        mkdirSync(path.dirname(copy), { recursive: true });
        writeFileSync(copy, manifest);
      },
      unregister: () => rmSync(copy, { force: true }),
      open: () => run('open', ['-a', 'Microsoft Excel']),
    };
  }
  return undefined;
}
