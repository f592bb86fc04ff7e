import { Button, FluentProvider, Spinner } from '@fluentui/react-components';
import { useEffect, useState, type ReactElement } from 'react';
import { ExcelWorkbook } from '../../src/workbook/excel/workbook.js';
import { Pane } from '../state/pane.js';
import { Shell } from './shell.js';
import { useTheme } from './theme.js';

const PATIENCE_MILLISECONDS = 4000;

/** Finds out whether the page is in Excel or a plain browser, where Office.js may be missing altogether. */
export function App(): ReactElement {
  const [pane, setPane] = useState(() => (globalThis.Office ? undefined : new Pane()));
  const [slow, setSlow] = useState(false);
  const { theme, colorScheme } = useTheme();

  useEffect(() => {
    void globalThis.Office?.onReady().then(({ host }) =>
      setPane((current) => (host ? new Pane(new ExcelWorkbook()) : (current ?? new Pane()))),
    );
    const timer = setTimeout(() => setSlow(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);

  return (
    <FluentProvider className="page" theme={theme} style={{ colorScheme }}>
      {pane ? (
        <Shell pane={pane} />
      ) : (
        <main className="waiting">
          <Spinner size="small" label="Connecting to Excel…" />
          {slow && <Button onClick={() => setPane(new Pane())}>Work with a file instead</Button>}
        </main>
      )}
    </FluentProvider>
  );
}
