import { teamsHighContrastTheme, webDarkTheme, webLightTheme, type Theme } from '@fluentui/react-components';
import { useSyncExternalStore } from 'react';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const forcesColours = matchMedia('(forced-colors: active)');

function officeBackground(): string | undefined {
  try {
    return globalThis.Office?.context?.officeTheme?.bodyBackgroundColor;
  } catch {
    // Office.js throws where the host cannot tell.
    return undefined;
  }
}

/** Office's theme where it tells, else the system's. */
function currentTheme(): Theme {
  if (forcesColours.matches) return prefersDark.matches ? teamsHighContrastTheme : webLightTheme;
  const green = /^#?[\da-f]{2}([\da-f]{2})[\da-f]{2}$/i.exec(officeBackground() ?? '')?.[1];
  return (green ? parseInt(green, 16) < 128 : prefersDark.matches) ? webDarkTheme : webLightTheme;
}

/** Excel raises no event when its theme changes, so it is looked at again whenever the planner comes back. */
function subscribe(onChange: () => void): () => void {
  const listening = new AbortController();
  for (const query of [prefersDark, forcesColours]) query.addEventListener('change', onChange, listening);
  window.addEventListener('focus', onChange, listening);
  return () => listening.abort();
}

export function useTheme(): { theme: Theme; colorScheme: 'light' | 'dark' } {
  const theme = useSyncExternalStore(subscribe, currentTheme);
  return { theme, colorScheme: theme === webLightTheme ? 'light' : 'dark' };
}
