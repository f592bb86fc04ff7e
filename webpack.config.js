import HtmlWebpackPlugin from 'html-webpack-plugin';
import path from 'node:path';
import webpack from 'webpack';

const inProject = (...parts) => path.join(import.meta.dirname, ...parts);

export default (_, { mode = 'production' } = {}) => ({
  mode,
  context: inProject(),
  entry: { taskpane: ['./taskpane/main.tsx', './taskpane/pane.css', './taskpane/charts/charts.css'] },
  output: {
    path: inProject('site'),
    filename: '[name].[contenthash:8].js',
    assetModuleFilename: '[name].[contenthash:8][ext]',
    clean: true,
  },
  // The default in development relies on eval, which the page's policy forbids.
  devtool: mode === 'development' && 'cheap-source-map',
  cache: {
    type: 'filesystem',
    cacheDirectory: inProject('.cache', 'webpack'),
    buildDependencies: { config: [import.meta.filename] },
  },
  experiments: { css: true },
  resolve: { extensionAlias: { '.js': ['.js', '.ts', '.tsx'] } },
  module: {
    rules: [
      {
        test: /\.tsx?$/,
        loader: 'ts-loader',
        options: { transpileOnly: true, onlyCompileBundledFiles: true, compilerOptions: { noEmit: false } },
      },
    ],
  },
  optimization: {
    splitChunks: {
      // The libraries change seldom, so a browser keeps them from one release to the next.
      cacheGroups: {
        libraries: { test: /node_modules/, name: 'libraries', chunks: ({ name }) => name === 'taskpane' },
      },
    },
  },
  performance: false,
  plugins: [
    new HtmlWebpackPlugin({ template: 'taskpane/taskpane.html', filename: 'taskpane.html' }),
    // Both solvers import these only when they run in Node.
    new webpack.IgnorePlugin({ resourceRegExp: /^(node:\w+|module)$/, contextRegExp: /highs|glpk\.js/ }),
    // Otherwise the solvers' own address would be built in as a path on the machine that made the build.
    new webpack.DefinePlugin({ 'import.meta.url': 'self.location.href' }),
  ],
});
