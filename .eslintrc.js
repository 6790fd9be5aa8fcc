module.exports = {
  root: true,
  extends: "eslint:recommended",
  env: { es2020: true, node: true },
  parserOptions: { ecmaVersion: 2020 },
  overrides: [{
    files: ["app/web/page/*.js", "app/wasm/*/*.js"],
    env: { browser: true, node: false },
    parserOptions: { sourceType: "module" },
  }],
  rules: {
    "eqeqeq": "error",
    "indent": ["error", 2, { SwitchCase: 1 }],
    "max-len": ["error", 100],
    "no-var": "error",
    "prefer-const": "error",
    "semi": "error",
    // It takes every assignment after an await for a race.
    "require-atomic-updates": "off",
    // Text from an EDID, a symbol or a file name must stay text.
    "no-restricted-properties": ["error",
      { property: "innerHTML" }, { property: "outerHTML" }, { property: "insertAdjacentHTML" }],
  },
};
