import webpack, { type Compiler, type Configuration } from 'webpack';

/** What `webpack.config.js` takes as its `env`. */
interface Site {
  readonly address?: string;
  readonly folder?: string;
}

type Mode = 'production' | 'development';
type Configure = (site: Site, options: { mode: Mode }) => Configuration;

export async function createCompiler(site: Site, mode: Mode): Promise<Compiler> {
  const { default: configure }: { default: Configure } = await import(
    new URL('../../webpack.config.js', import.meta.url).href
  );
  return webpack(configure(site, { mode }));
}
