import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", ".venv/", "results/"] },
  js.configs.recommended,
  {
    files: ["core/analysis/**/*.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, uPlot: "readonly" } },
  },
  { files: ["metrics-service/**/*.js"], languageOptions: { globals: globals.browser } },
];
