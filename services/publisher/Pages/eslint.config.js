import js from '@eslint/js';

export default [
  { ignores: ['Assets/plan', 'Assets/report'] },
  {
    files: ['Assets/console/*.js', 'Assets/marks/*.js'],
    languageOptions: { sourceType: 'script' },
    rules: {
      ...js.configs.recommended.rules,
      // A page's scripts share one scope, so only tsc can tell which of their names exist.
      'no-undef': 'off',
      'no-unused-vars': ['error', { vars: 'local' }],
      'no-restricted-properties': ['error', { property: 'innerHTML' }, { property: 'insertAdjacentHTML' }],
      'eqeqeq': 'error',
      'no-shadow': 'error',
      'prefer-const': 'error',
    },
  },
];
