import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const HOSTS = ['**/taskpane/**', '**/functions/**', '**/cli/**', 'react', 'react-dom', '@fluentui/*'];
const ABOVE_MODELS = [...HOSTS, '**/solve/**', '**/workbook/**', 'node:*'];
const ABOVE_TOOLS = [...ABOVE_MODELS, '**/models/**'];

/** Imports point one way: pane, functions and command line → solve → models → tables, inventory, optimize. */
const mayNotImport = (files, group) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message: 'See docs/architecture.md.' }] }] },
});

export default defineConfig(
  { ignores: ['dist/', 'site/', '.cache/', 'out/'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: { ...globals.node, ...globals.mocha, ...globals.browser, Office: 'readonly', Excel: 'readonly' },
    },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    extends: [typescript.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  { rules: { eqeqeq: 'error', 'max-lines': ['error', { max: 400 }] } },
  mayNotImport(['src/workbook/**'], [...HOSTS, '**/models/**', '**/optimize/**']),
  mayNotImport(['src/solve/**'], [...HOSTS, 'node:*']),
  mayNotImport(['src/models/**'], ABOVE_MODELS),
  mayNotImport(['src/tables/**', 'src/simulation/**'], [...ABOVE_TOOLS, '**/optimize/**']),
  mayNotImport(['src/optimize/**', 'src/inventory/**', 'src/common/**'], [...ABOVE_TOOLS, '**/tables/**']),
  mayNotImport(['taskpane/**', 'functions/**'], ['**/cli/**', '**/models/*/**', 'node:*']),
);
